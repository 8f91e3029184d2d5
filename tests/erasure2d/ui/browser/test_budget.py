"""On a budget, in a browser."""

import io
import re
import shlex

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import download, photograph, settle, upload
from erasure2d import sample_picture
from erasure2d.cli import main
from erasure2d.pictures.png import png_bytes

from .actions import drag_to_the_end, go_to, shown, slider


@pytest.mark.slow
def test_by_keyboard_on_a_phone_to_the_download_and_the_command(open_page, tmp_path, monkeypatch):
    page = open_page("view=budget&loss=40&code=2/3", width=390, height=800)
    slider(page, "Budget").press("ArrowLeft")
    expect(page.get_by_text("at most 48 kB")).to_be_visible()
    slider(page, "Random loss").press("ArrowRight")
    expect(page.get_by_text("41% random loss")).to_be_visible()
    go_to(page, "The paper")
    expect(page.get_by_text("Or your own picture")).to_be_hidden()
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


def test_the_picture_sharpens_as_it_plays_and_the_magnifier_is_pixel_for_pixel(open_page):
    page = open_page("view=budget&speed=1000000")
    restored = np.asarray(shown(page, 2))
    assert np.array_equal(np.asarray(shown(page, 3))[::8, ::8], sample_picture()[55:103, 208:256])
    assert np.array_equal(np.asarray(shown(page, 5))[::8, ::8], restored[55:103, 208:256])

    def playing():
        address = page.get_by_alt_text("The picture so far").evaluate("image => image.decode().then(() => image.src)")
        return np.asarray(Image.open(io.BytesIO(page.request.get(address).body())))

    expect(page.get_by_text("0.000 s, 0 packets sent: no picture")).to_be_visible()
    slider(page, "Time").fill("128")
    expect(page.get_by_text(re.compile(r"0.262 s, 128 packets sent: \d+ of 12 layers"))).to_be_visible()
    assert not np.array_equal(playing(), restored)
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.get_by_text("0.524 s, 256 packets sent: all of it")).to_be_visible()
    assert np.array_equal(playing(), restored)

    drag_to_the_end(page, "Random loss")
    expect(page.get_by_text("all of the compressed picture is restored")).to_be_hidden()
    page.mouse.up()
    expect(page.get_by_text("too few arrived")).to_be_visible()


@pytest.mark.slow
def test_a_large_pictures_curves_follow_by_themselves_and_leave_share_open(open_page):
    page = open_page("view=budget")
    upload(page, "large.png", png_bytes(photograph(3000, 2000)))
    expect(page.get_by_text("Measuring the curves")).to_be_visible()
    slider(page, "Random loss").press("End")
    expect(page.get_by_text("too few arrived")).to_be_visible()
    page.get_by_role("button", name="Share").click()
    expect(page.locator("[data-testid=stVegaLiteChart]")).to_be_attached()
    settle(page)
    expect(page.get_by_text("Share this scene")).to_be_visible()


@pytest.mark.slow
def test_a_slider_that_is_held_outlasts_the_redraws(open_page):
    page = open_page("view=budget")
    upload(page, "large.png", png_bytes(photograph(2000, 1500)))
    expect(page.get_by_text("Measuring the curves")).to_be_visible()
    drag_to_the_end(page, "Random loss")
    settle(page)
    page.mouse.up()
    expect(page.get_by_text("too few arrived")).to_be_visible()
