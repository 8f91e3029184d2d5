"""Every view through axe-core, light and dark, and on a phone."""

from urllib.parse import parse_qs, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.harness import settle
from erasure2d.ui.state.settings import ALLOWED

MAIN_VIEWS = ["repair"]
OTHER_LINKS = [
    *(f"view={view}&trials=5" for view in ALLOWED["view"] if view not in MAIN_VIEWS),
    "view=how&part=watch",
    "view=compare&question=sooner",
    "loss=60&sample=unknown",
    "code=file",
]
LINKS = [
    *(f"view={view}" for view in MAIN_VIEWS),
    *(pytest.param(link, marks=pytest.mark.slow) for link in OTHER_LINKS),
]


@pytest.mark.parametrize("link", LINKS)
def test_nothing_serious_and_no_table_too_wide(open_page, link):
    check(open_page(link))


@pytest.mark.slow
@pytest.mark.parametrize("label", ["Share", "Code", "More losses", "Save", "Figures"])
def test_nothing_serious_in_what_a_click_opens(open_page, label):
    page = open_page("")
    page.get_by_role("button", name=label).click()
    settle(page)
    check(page)


def tab_to(page, control):
    for _ in range(40):
        if control.evaluate("control => control === document.activeElement"):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"The Tab key does not reach {control}.")


@pytest.mark.slow
def test_repair_and_its_menus_work_by_keyboard(open_page):
    def use(role, name, *keys):
        tab_to(page, page.get_by_role(role, name=name, exact=role == "combobox").first)
        for key in keys:
            page.keyboard.press(key)
        settle(page)

    def leave(menu):
        page.keyboard.press("Escape")
        expect(page.get_by_test_id("stPopoverBody")).to_be_hidden()
        expect(page.get_by_test_id("stPopoverButton").filter(has_text=menu)).to_be_focused()
        settle(page)

    page = open_page()
    use("combobox", "Sample picture", "ArrowDown", "ArrowDown", "Enter")
    with page.expect_file_chooser():
        tab_to(page, page.locator(".st-key-upload button"))
        page.keyboard.press("Enter")
    use("button", "Code:", "Enter")
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Help for Code")).to_be_focused()
    use("combobox", "Code", "ArrowDown", "ArrowDown", "Enter")
    use("switch", "Inpaint what stays lost", "Space")
    leave("Code")
    use("button", "Share", "Enter")
    expect(page.get_by_text("Share this scene")).to_be_visible()
    page.keyboard.press("Escape")
    settle(page)
    for name in ("Random loss", "Burst length", "Burst position"):
        use("slider", name, "ArrowLeft")
    use("button", "New draw", "Enter")
    use("button", "More losses", "Enter")
    use("slider", "Rectangle: size", "ArrowRight")
    leave("More losses")
    use("button", "Save", "Enter")
    with page.expect_download():
        use("button", "Download the restored picture", "Enter")
    leave("Save")
    use("button", "Figures", "Enter")
    expect(page.get_by_text("Decoding time")).to_be_visible()
    leave("Figures")
    changed = set(parse_qs(urlsplit(page.url).query))
    assert changed == {"sample", "code", "inpaint", "loss", "burst", "position", "seed", "box_size"}


def check(page):
    found = {}
    for scheme, width in (("light", 1440), ("dark", 390)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 700})
        settle(page)
        for violation in Axe().run(page).response["violations"]:
            if violation["impact"] in ("serious", "critical"):
                found[scheme, violation["id"]] = [
                    (node["html"][:150], node["failureSummary"][:200]) for node in violation["nodes"][:3]
                ]
    assert not found, str(found)
    boxes = [table.bounding_box() for table in page.locator("table").all()]
    assert all(box["x"] + box["width"] <= 390 for box in boxes)
