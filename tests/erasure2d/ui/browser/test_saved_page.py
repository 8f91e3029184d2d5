"""A saved web page, from a file and with no network."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import ROOT, download, visit
from channel import RandomLoss, RowBurst
from erasure2d import sample_picture, transmit

from .actions import fits, holes_shown, pictures


@pytest.mark.parametrize("is_fresh", [True, False], ids=["just saved", "in assets"])
def test_its_slider_gives_what_the_decoder_gives_on_a_phone(browser, open_page, tmp_path, is_fresh):
    file = tmp_path / "saved.html" if is_fresh else ROOT / "assets" / "repair.html"
    if is_fresh:
        file.write_bytes(download(open_page(), "Save as a web page"))
    with visit(browser, "about:blank", 390, 664, touch=True) as page:
        page.context.set_offline(True)
        page.goto(file.as_uri())
        expect(page.locator("p[role=status]")).to_contain_text("2,133 of 8,720 packets lost; the picture stays whole")
        page.get_by_role("slider", name="Random loss").fill("45")
        result = transmit(sample_picture(), RandomLoss(0.45) | RowBurst(11, 14))
        expect(page.locator("p[role=status]")).to_contain_text(
            f"{result.picture_packets['missing']:,} of the picture's"
        )
        assert np.array_equal([holes_shown(page, 1), holes_shown(page, 2)], [result.lost_pixels, result.missing_pixels])
        assert [each.evaluate("image => image.naturalWidth") for each in pictures(page).all()] == [512] * 3
        assert fits(page, page.locator("p[role=status]"))
