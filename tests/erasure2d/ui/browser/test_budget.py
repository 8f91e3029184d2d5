"""On a budget, in a browser."""

import io
import re
import shlex

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import download, settle
from erasure2d import sample_picture
from erasure2d.cli import main
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.views.budget.scene import BudgetScene

from .actions import canvas_pixels, drag_to_the_end, fits, go_to, open_menu, pictures, shown, slider

OTHER_VIEWS = ["repair", "why", "how", "compare", "compare&question=sooner"]


@pytest.mark.slow
def test_by_keyboard_on_a_phone_to_the_download_and_the_command(open_page, tmp_path, monkeypatch):
    page = open_page("view=budget&loss=40&code=2/3", width=390, height=800)
    slider(page, "Budget").press("ArrowLeft")
    expect(page.get_by_text("at most 48 kB")).to_be_visible()
    slider(page, "Random loss").press("ArrowRight")
    expect(page.get_by_text("41% random loss")).to_be_visible()
    go_to(page, "The paper")
    expect(page.locator(".st-key-upload")).to_be_hidden()
    go_to(page, "On a budget")
    expect(page).to_have_url(re.compile("view=budget&loss=41&code=2%2F3&budget=48"))
    settle(page)
    packets = download(page, "Download the packets")
    restored = download(page, "Download the restored picture")
    chart, share = page.locator("[data-testid=stVegaLiteChart]"), page.get_by_role("button", name="Share")
    chart.scroll_into_view_if_needed()
    expect(share).not_to_be_in_viewport()

    share.click()
    settle(page)
    monkeypatch.chdir(tmp_path)
    encode, decode = page.locator("[data-testid=stCode] code").nth(1).inner_text().splitlines()
    assert main(shlex.split(encode)[1:]) == main(shlex.split(decode)[1:]) == 0
    assert (tmp_path / "restored.png").read_bytes() == restored
    assert (tmp_path / "packets.bin").read_bytes() == packets


@pytest.mark.parametrize("link", ["loss=75", pytest.param("sample=camera&budget=2", marks=pytest.mark.slow)])
def test_one_screen_holds_the_pictures_the_verdict_and_the_chart(open_page, link):
    page = open_page(f"view=budget&{link}", width=1280, height=720)
    offer = page.get_by_role("button", name=re.compile("Send .* kB"))
    for element in (page.get_by_text("Sending takes"), page.locator("[data-testid=stVegaLiteChart]"), offer):
        assert fits(page, element)
    promised = offer.inner_text().split(": ")[1]
    before = slider(page, "Budget").input_value()
    offer.click()
    expect(page.get_by_text(f"{promised}, from")).to_be_visible()
    expect(slider(page, "Budget")).not_to_have_value(before)


@pytest.mark.parametrize("view", ["budget", *(pytest.param(view, marks=pytest.mark.slow) for view in OTHER_VIEWS)])
def test_on_a_phone_budget_and_upload_are_on_the_first_screen(open_page, view):
    page = open_page(f"view={view}&trials=5", width=390, height=600)
    assert fits(page, page.locator(".st-key-upload"))
    assert view != "budget" or fits(page, page.locator(".st-key-budget"))


def test_the_links_speed_goes_into_the_address(open_page):
    page = open_page("view=budget")
    settle(page)
    open_menu(page, "bit/s").get_by_role("combobox", name="Bit rate").click()
    page.get_by_role("option", name="1,200 bit/s").click()
    expect(page).to_have_url(re.compile("speed=1200"))


def test_the_lens_moves_by_pointer_and_by_keyboard(open_page):
    page = open_page("view=budget")
    box = pictures(page).nth(2).bounding_box()
    page.mouse.click(box["x"] + 1, box["y"] + 1)
    expect(page.get_by_text("columns 0 to 50 and rows 0 to 50")).to_be_visible()
    for _ in range(2):
        page.get_by_role("button", name="Lens on the original").press("ArrowRight")
    expect(page.get_by_text("columns 18 to 68 and rows 0 to 50")).to_be_visible()
    settle(page)
    assert np.array_equal(np.asarray(shown(page, 3))[::6, ::6], sample_picture()[:51, 18:69])
    assert np.array_equal(np.asarray(shown(page, 5))[::6, ::6], np.asarray(shown(page, 2))[:51, 18:69])
    frame = page.get_by_role("button", name="Lens on the restored").bounding_box()
    assert (frame["x"] - box["x"], frame["width"]) == pytest.approx(np.array([18, 51]) * box["width"] / 512, abs=1)


def test_the_restored_picture_plays_and_comes_to_rest_and_the_strip_shows_the_losses(open_page):
    page = open_page("view=budget&speed=1000000")
    lost = BudgetScene(Scene(Settings(), None, None)).lost()
    assert np.array_equal(canvas_pixels(page, 0)[0, :, 1] == 0, lost)

    def covering():
        """The address of what lies over the restored picture."""
        style = "frame => getComputedStyle(frame, '::after').backgroundImage"
        return re.findall(r'url\("(.*)"\)', page.locator(".st-key-overlaid-restored").evaluate(style))

    assert covering() == []
    slider(page, "Time").fill("128")
    halfway = re.compile(r"0.262 s, slowed down, 128 packets sent: \d+ of 12 layers")
    expect(slider(page, "Time")).to_have_attribute("aria-valuetext", halfway)
    playing = Image.open(io.BytesIO(page.request.get(*covering()).body()))
    assert playing.size == (512, 512)
    assert not np.array_equal(playing, shown(page, 2))
    page.get_by_role("button", name="Play", exact=True).click()
    expect(slider(page, "Time")).to_have_value("256")
    assert covering() == []
    page.get_by_role("button", name="Play", exact=True).click()
    page.get_by_role("button", name="Pause").click()

    drag_to_the_end(page, "Random loss")
    expect(page.get_by_text("the picture is sharp")).to_be_hidden()
    page.mouse.up()
    expect(page.get_by_text("too few arrived")).to_be_visible()
    expect(page.locator("html")).not_to_have_attribute("data-film", "")
