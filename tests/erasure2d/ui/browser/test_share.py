"""Share's link, as the browser knows it."""

from playwright.sync_api import expect

from benchmarks.harness import CLASSROOM_HOST, download, settle, visit
from benchmarks.slow_link import slow_link

WARNING = "only on this computer"


def test_a_link_to_this_computer_comes_with_the_web_page(browser, server):
    with slow_link(server.url, None, 0.3) as link, visit(browser, f"{link.url}?loss=7") as page:
        settle(page)
        page.get_by_role("button", name="Share").click()  # On this link the dialog comes late.
        assert b'value="7"' in download(page, "Save “Repair” as a web page")
        expect(page.get_by_text(WARNING)).to_be_visible()


def test_in_a_frame_the_link_opens_our_scene(browser, server):
    with visit(browser, f"{server.url}_stcore/health") as page:
        page.set_content(f'<iframe src="{server.url}?loss=7" width="1300" height="800"></iframe>')
        frame = page.frame_locator("iframe")
        frame.get_by_role("button", name="Share").click()
        expect(frame.locator("[data-testid=stCode] code").first).to_have_text(f"{server.url}?loss=7")


def test_a_phone_in_a_class_gets_no_warning_and_no_button_over_the_text(browser, server):
    with visit(browser, server.url.replace("127.0.0.1", CLASSROOM_HOST), 390, 664, touch=True) as page:
        settle(page)
        page.get_by_role("button", name="Share").click()
        expect(page.locator("[data-testid=stCode] code")).to_have_count(3)
        expect(page.get_by_text(WARNING)).to_have_count(0)
        for block in page.locator("[data-testid=stCode]").all():
            expect(block.get_by_role("button")).to_be_visible()
            text, button = block.locator("code").bounding_box(), block.get_by_role("button").bounding_box()
            assert text["x"] + text["width"] <= button["x"]
