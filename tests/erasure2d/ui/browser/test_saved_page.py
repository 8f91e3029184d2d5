"""A saved web page, from a file and with no network."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import ROOT, photograph, visit
from channel import RandomLoss, RowBurst
from erasure2d import sample_picture, transmit
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import visitors
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.state.uploads import look_at
from erasure2d.ui.views.repair import web_page

from .actions import download_from_repair, fits, holes_shown, pictures


@pytest.mark.parametrize("is_fresh", [True, False], ids=["just saved", "in assets"])
def test_its_slider_gives_what_the_decoder_gives_on_a_phone(browser, open_page, tmp_path, is_fresh):
    file = tmp_path / "saved.html" if is_fresh else ROOT / "assets" / "repair.html"
    if is_fresh:
        file.write_bytes(download_from_repair(open_page(), "Save as a web page"))
    with visit(browser, "about:blank", 390, 664, touch=True) as page:
        page.context.set_offline(True)
        page.goto(file.as_uri())
        expect(page.locator("p[role=status]")).to_contain_text("The picture stays whole. 2,133 of 8,720 packets lost")
        page.get_by_role("slider", name="Random loss").fill("45")
        result = transmit(sample_picture(), RandomLoss(0.45) | RowBurst(11, 14))
        expect(page.locator("p[role=status]")).to_contain_text(f"{result.picture_packets['missing']:,} of 4,096 tiles")
        assert np.array_equal([holes_shown(page, 1), holes_shown(page, 2)], [result.lost_pixels, result.missing_pixels])
        assert [each.evaluate("image => image.naturalWidth") for each in pictures(page).all()] == [512] * 3
        assert fits(page, page.locator("p[role=status]"))


def saved(pixels, folder):
    upload = look_at("A long name, such as a phone or a Mac gives to a screenshot.png", png_bytes(pixels))
    file = folder / "saved.html"
    file.write_text(web_page.of(Scene(Settings(), upload, None)), "utf-8")
    return file.as_uri(), upload


@pytest.mark.parametrize(
    ("size", "is_shrunk"),
    [((600, 800), False), ((1500, 300), False), ((750, 300), False), ((390, 844), False), ((1200, 1600), True)],
    ids=["portrait", "panorama", "short panorama", "screenshot", "shrunk"],
)
def test_whatever_changes_stays_in_sight(browser, tmp_path, size, is_shrunk, monkeypatch):
    monkeypatch.setattr(visitors, "are_a_crowd", lambda: is_shrunk)
    address, upload = saved(photograph(*size), tmp_path)
    assert bool(upload.shrunk) == is_shrunk
    with visit(browser, address) as page:
        for width, height in (390, 664), (1280, 720):
            page.set_viewport_size({"width": width, "height": height})
            places = []
            for loss, outcome in ("5", "whole"), ("70", "broken"):
                page.get_by_role("slider").fill(loss)
                expect(page.locator("html")).to_have_attribute("data-held", outcome)
                parts = page.locator("tiled-picture, input, .held-verdict, .gauge").all()
                assert [fits(page, part) for part in parts] == [True] * 6
                places.append([part.bounding_box() for part in parts])
            assert places[0] == places[1]
            assert page.evaluate("document.documentElement.scrollWidth") == width


def test_black_on_transparent_is_legible_on_a_dark_theme(browser, tmp_path):
    pixels = np.zeros((64, 64, 4), np.uint8)
    pixels[:8, :, 3] = 255
    with visit(browser, saved(pixels, tmp_path)[0]) as page:
        page.emulate_media(color_scheme="dark")
        expect(page.locator("html")).to_have_attribute("data-held", "whole")
        shown = np.asarray(Image.open(io.BytesIO(page.locator("tiled-picture").first.screenshot())).convert("L"))
        assert shown[5:20, 5:-5].max() == 0
        assert shown[100:-5, 5:-5].min() > 200
