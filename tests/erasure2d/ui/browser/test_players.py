"""The race and the replay, which run in the browser."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import download, photograph, settle, upload
from channel import RandomLoss, RowBurst
from erasure2d import sample_picture, transmit
from erasure2d.experiments.race import race
from erasure2d.experiments.schemes.catalogue import Lengths
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.views.how.replay import Replay
from tests.erasure2d.scenes import striped

from .actions import canvas_pixels, pictures, shown, slider


def holes(page, index):
    return striped(canvas_pixels(page, index)).reshape(64, 8, 64, 8).all(axis=(1, 3))


def test_the_race_follows_the_delays(open_page):
    result = transmit(sample_picture(), RandomLoss(0.1) | RowBurst(13, 5), interleave=False)
    page = open_page("view=compare&question=sooner&race_rows=5")  # only now, as compiling may outlast the race
    expect(page.get_by_role("button", name="Pause")).to_be_visible()  # it starts by itself
    page.get_by_role("slider", name="Packet", exact=True).press("End")
    expect(page.get_by_text("Packet 8,720 of 8,720")).to_be_visible()
    lost, repaired = result.delays < 0, result.delays > 0
    assert lost.any()
    assert np.array_equal(holes(page, 0), lost)
    assert np.array_equal(canvas_pixels(page, 0) * ~result.missing_pixels[..., None], result.restored)
    expect(page.locator("figure p").first).to_have_text(f"{lost.sum():,} holes open, {repaired.sum():,} closed")

    sent_at = result.grid.layout.carried_tiles(result.grid.layout.sending_times)
    for packets in sorted((sent_at + result.delays)[repaired])[::150]:
        for frame in (packets, packets + 1):  # just before a hole closes, and just after
            page.get_by_role("slider", name="Packet", exact=True).fill(str(frame))
            assert np.array_equal(holes(page, 0), (sent_at < frame) & (lost | (sent_at + result.delays >= frame)))
    page.get_by_role("slider", name="Packet", exact=True).press("End")
    runners = race(result.grid.layout, result.grid.lost, Lengths())
    assert [holes(page, index).sum() for index in range(4)] == [runner.waits.never for runner in runners]
    assert page.locator(".figures td:nth-child(2)").all_inner_texts() == [runner.waits.never_text for runner in runners]


@pytest.mark.slow
def test_the_race_opens_on_its_point_and_shows_what_interleaving_does(open_page):
    def figures():
        settle(page)
        rows = [row.split("\t") for row in page.locator(".figures tbody tr").all_inner_texts()]
        return [(never, float(mean.replace(",", ""))) for _, never, mean, *_ in rows]

    page = open_page("view=compare&question=sooner")
    ours, small, large, window = figures()
    assert ours[0] == large[0] == window[0] == "none" != small[0]
    assert ours[1] < 300 < large[1]
    expect(page.get_by_text("ties with the 2D code in 20 of 20 draws, for about the same arithmetic")).to_be_visible()
    page.get_by_text("Interleave all of them").click()
    ours, small, *_ = figures()
    assert (small[0], ours[1] > 1000) == ("none", True)
    upload(page, "large.png", png_bytes(photograph(1600, 1200)))
    expect(page.get_by_text("goes in 24 px tiles")).to_be_visible()


@pytest.mark.slow
def test_the_replay_needs_no_server_and_works_by_keyboard(new_visitor):
    page, sent = new_visitor("view=how&part=watch"), []
    result = transmit(sample_picture(), RandomLoss(0.05) | RowBurst(11, 14))
    expect(page.get_by_text("Before decoding, 997 tiles are missing")).to_be_visible()
    assert np.array_equal(holes(page, 0), result.lost_pixels[::8, ::8])
    page.on("request", lambda request: sent.append(request.url))
    page.evaluate("() => { WebSocket.prototype.send = () => { window.talked = true; }; }")
    page.get_by_role("button", name="Play", exact=True).press("Enter")
    expect(page.get_by_text(re.compile(r"Step \d+ of 68: Algorithm 2.1 decodes column"))).to_be_visible()
    page.get_by_role("button", name="Pause").press("Space")
    slider(page, "Step").fill("30")
    slider(page, "Step").press("ArrowRight")
    assert np.array_equal(canvas_pixels(page, 1), Replay(result).map(31, False))
    assert np.array_equal(striped(canvas_pixels(page, 0)), striped(Replay(result).picture(31)))
    slider(page, "Step").fill("66")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.get_by_text("Step 68 of 68")).to_be_visible()
    assert np.array_equal(canvas_pixels(page, 0), result.restored)
    assert (sent, page.evaluate("window.talked")) == ([], None)


@pytest.mark.slow
def test_the_gif_downloads_during_play_and_the_lens_moves(open_page):
    page = open_page("view=how&part=watch")
    page.get_by_role("button", name="Play", exact=True).click()
    for _ in range(3):
        assert Image.open(io.BytesIO(download(page, "Download the replay"))).n_frames == 40
    pictures(page).first.scroll_into_view_if_needed()
    box = pictures(page).first.bounding_box()
    page.mouse.click(box["x"] + 1, box["y"] + box["height"] - 1)
    page.get_by_text("columns 0 to 50 and rows 461 to 511").wait_for()
    settle(page)
    assert np.array_equal(np.asarray(shown(page, 3))[::6, ::6], sample_picture()[461:, :51])
