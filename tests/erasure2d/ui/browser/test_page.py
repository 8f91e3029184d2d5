"""The page in Chromium, on a real server."""

import io
import re
import sys
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import codec
from benchmarks.harness import download, photograph, serve, settle, upload, visit
from channel import Trace, load_trace
from erasure2d import load_picture, sample_picture, transmit
from erasure2d.cli import main
from erasure2d.pictures.colour import profile_for_primaries
from erasure2d.pictures.png import png_bytes
from erasure2d.pipeline.painting import MAX_STROKE_TEXT
from tests.reference import DATA, PICTURES

from .actions import (
    canvas_pixels,
    canvases,
    close_menu,
    download_from_repair,
    go_to,
    open_inspector,
    open_menu,
    packets_lost,
    pictures,
    shown,
    slider,
    wait_for_picture,
)
from .holding import serve_holding


def test_the_first_screen_fits_and_is_not_recompressed(open_page):
    width, height = 1440, 900
    page = open_page(width=width, height=height)
    boxes = [picture.bounding_box() for picture in pictures(page).all()]
    verdict = page.get_by_text("Restored bit for bit.").bounding_box()
    assert len(boxes) == 3
    assert len({box["y"] for box in boxes}) == 1
    assert all(box["x"] + box["width"] <= width and box["y"] + box["height"] <= height for box in [*boxes, verdict])
    control = page.locator(".st-key-loss").bounding_box()
    assert control["y"] + control["height"] <= height + 1
    assert control["y"] >= boxes[0]["y"] + boxes[0]["height"]
    assert np.array_equal(shown(page, 0), sample_picture())
    assert np.array_equal(shown(page, 2), sample_picture())


def test_upload_slide_and_download(open_page):
    page, file, exif = open_page(), io.BytesIO(), Image.Exif()
    exif[0x0112], exif.get_ifd(0x8825)[1] = 6, "N"
    profile = profile_for_primaries(12)
    Image.fromarray(photograph(1003, 801)).save(file, "JPEG", exif=exif, icc_profile=profile)
    upload(page, "holiday.jpg", file.getvalue())
    wait_for_picture(page, 801, 1003)
    before = packets_lost(page)
    for _ in range(12):
        slider(page, "Random loss").press("ArrowRight")
    open_menu(page, "Figures").get_by_text("17% random loss").wait_for()
    close_menu(page)
    assert packets_lost(page) > before
    restored = Image.open(io.BytesIO(download_from_repair(page)))
    assert np.array_equal(restored, np.rot90(np.asarray(Image.open(file)), -1))
    assert restored.info == {"icc_profile": profile} == shown(page, 1).info
    box = pictures(page).first.bounding_box()
    assert box["width"] / box["height"] == pytest.approx(801 / 1003, abs=0.01)


@pytest.mark.slow
def test_closing_the_menu_while_a_file_is_made_does_not_hold_it_back(browser, tmp_path):
    with (
        serve_holding("erasure2d.ui.components.download._offered", tmp_path) as (server, barrier),
        visit(browser, server.url) as page,
    ):
        settle(page)
        for label in ("Download the restored picture", "Save this figure", "Save as a web page"):
            barrier.touch()
            open_menu(page, "Save").get_by_role("button", name=label).click()
            expect(page.get_by_text("Making the file")).to_be_visible()
            page.keyboard.press("Escape")
            expect(page.get_by_test_id("stPopoverBody")).to_be_hidden()
            with page.expect_download() as started:
                barrier.unlink()
            assert started.value.path().stat().st_size > 100_000


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_uploads_are_not_written_to_disk(open_page, server):
    def bytes_written():  # by write(), which sockets do not use
        return int(re.search(r"wchar: (\d+)", Path(f"/proc/{server.pid}/io").read_text())[1])

    page, data = open_page(), png_bytes(photograph(1000, 750))
    assert len(data) > 2**20  # what Starlette would keep in memory anyway
    before = bytes_written()
    upload(page, "large.png", data)
    wait_for_picture(page, 1000, 750)
    assert bytes_written() - before < 100_000


@pytest.mark.slow
def test_a_panoramas_pictures_are_stacked(open_page):
    page = open_page()
    upload(page, "wide.png", png_bytes(photograph(1600, 200)))
    wait_for_picture(page, 1600, 200)
    settle(page)
    boxes = [picture.bounding_box() for picture in pictures(page).all()]
    assert [(box["x"], box["height"]) for box in boxes] == [(boxes[0]["x"], boxes[0]["height"])] * 3
    assert boxes[0]["height"] >= 100
    assert boxes[0]["width"] / boxes[0]["height"] == pytest.approx(8, abs=0.01)


@pytest.mark.slow
def test_a_bad_file_with_an_odd_name(open_page):
    page, name = open_page("loss=9"), "**a** [b](c) `d` $e$.png"
    upload(page, name, b"words")
    expect(page.get_by_text("not a picture")).to_be_visible()
    expect(page.get_by_test_id("stFileChipName")).to_have_attribute("title", name)
    upload(page, name, (PICTURES / "exif6_iphone_style.heic").read_bytes())
    expect(page.locator(".st-key-original")).to_contain_text(f"{name}, 64 × 96")
    expect(open_menu(page, "Figures").get_by_text("9% random loss")).to_be_visible()


@pytest.mark.slow
def test_views_keep_the_settings_and_the_upload(open_page):
    page, path = open_page("box_size=20&trials=7&schemes=none&example=3&n=5"), PICTURES / "grey16.png"
    upload(page, "deep.png", path.read_bytes())
    wait_for_picture(page, 96, 64)
    open_menu(page, "More losses")
    expect(slider(page, "Rectangle: size")).to_have_value("20")
    slider(page, "Rectangle: size").press("ArrowRight")
    lost = packets_lost(page)
    close_menu(page)
    for view in ("On a budget", "How it works", "Compare"):
        go_to(page, view)
    page.get_by_text("Trials and confidence").click()
    expect(slider(page, "Trials at each point")).to_have_value("7")
    go_to(page, "The paper")
    expect(page.get_by_text("41 symbols are erased")).to_be_visible()
    go_to(page, "Design")
    expect(open_inspector(page).get_by_label("n", exact=True)).to_have_value("5")
    go_to(page, "Repair")
    slider(page, "Burst position").press("ArrowRight")
    slider(page, "Burst position").press("ArrowLeft")
    assert packets_lost(page) == lost
    assert np.array_equal(load_picture(download_from_repair(page)), load_picture(path))
    open_menu(page, "More losses")
    expect(slider(page, "Rectangle: size")).to_have_value("21")


@pytest.mark.slow
def test_painting_with_undo_and_clear(open_page):
    page = open_page("loss=0&burst=0")
    box, counts = canvases(page).bounding_box(), []
    assert box == pytest.approx(pictures(page).nth(1).bounding_box(), abs=1)
    for y in (100, 300):
        page.mouse.move(box["x"] + 50, box["y"] + y)
        page.mouse.down()
        page.mouse.move(box["x"] + 300, box["y"] + y, steps=10)
        page.mouse.up()
        counts.append(packets_lost(page))
    assert 0 < counts[0] < counts[1]
    link = page.url.split("?")[1]
    page.get_by_role("button", name="Undo").click()
    assert packets_lost(page) == counts[0]
    page.get_by_role("button", name="Clear").click()
    assert packets_lost(page) == 0
    assert packets_lost(open_page(link)) == counts[1]


@pytest.mark.slow
@pytest.mark.parametrize(("button", "kept"), [("Undo", ["0a1010"]), ("Clear the paint", [])])
def test_a_stroke_just_after_undo_or_clear_is_added_to_what_they_leave(browser, tmp_path, button, kept):
    with (
        serve_holding("codec.decode", tmp_path) as (server, barrier),
        visit(browser, f"{server.url}?paint=0a1010-0a2020") as page,
    ):
        settle(page)
        barrier.touch()
        canvases(page).click(position={"x": 50, "y": 200})  # the server is busy with this while the rest comes
        page.get_by_role("button", name="Undo").click()
        page.get_by_role("button", name=button).click()
        canvases(page).click()
        barrier.unlink()
        page.wait_for_url(re.compile("0a(7f|80)(7f|80)$"))
        assert page.url.partition("paint=")[2].split("-")[:-1] == kept
        settle(page)
        assert not canvas_pixels(page, 0).any()


@pytest.mark.slow
def test_a_stroke_too_many_is_told_and_wiped(open_page):
    full = "0a" + "1010" * ((MAX_STROKE_TEXT - 2) // 4)
    page = open_page(f"loss=0&burst=0&paint={full}")
    lost = packets_lost(page)
    canvases(page).click()
    refusal = page.locator("[data-testid=stAlert]").filter(has_text="no room for more strokes")
    expect(refusal).to_be_visible(timeout=15_000)
    assert packets_lost(page) == lost
    assert not canvas_pixels(page, 0).any()
    page.get_by_role("button", name="Undo").click()
    expect(refusal).to_have_count(0)


def test_a_finger_paints_sideways_and_scrolls_upwards(new_visitor):
    def swipe(across, down):
        box = canvases(page).bounding_box()
        start = {"x": box["x"] + 20, "y": box["y"] + box["height"] - 20}
        touch = page.context.new_cdp_session(page)
        touch.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [start]})
        for step in range(1, 9):
            place = {"x": start["x"] + step * across, "y": start["y"] + step * down}
            touch.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [place]})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return packets_lost(page), box["y"] - canvases(page).bounding_box()["y"]

    page = new_visitor("loss=0&burst=0", width=390, height=844, touch=True)
    lost, scrolled = swipe(8, 0)
    assert (lost > 0, scrolled) == (True, 0)
    lost_then, scrolled = swipe(0, -10)
    assert (lost_then, scrolled > 30) == (lost, True)


@pytest.mark.slow
@pytest.mark.parametrize("size", [(300, 900), (1600, 200), (3, 2)])
def test_the_paint_lies_on_a_picture_of_any_shape(open_page, size):
    page = open_page()
    upload(page, "a.png", png_bytes(photograph(*size)))
    wait_for_picture(page, *size)
    for width in (800, 1900):
        page.set_viewport_size({"width": width, "height": 900})
        settle(page)
        original, damaged, _ = (picture.bounding_box() for picture in pictures(page).all())
        assert canvases(page).bounding_box() == pytest.approx(damaged, abs=1)
        assert damaged["width"] == pytest.approx(original["width"], abs=1)


@pytest.mark.slow
def test_compare_says_who_wins_and_its_curves_draw_themselves(open_page, tmp_path):
    page = open_page("view=compare&loss=30&sample=camera&trials=5")
    page.set_viewport_size({"width": 1280, "height": 720})
    expect(page.get_by_text("lasts longest")).to_be_in_viewport(ratio=1)
    expect(page.locator(".lasting")).to_be_in_viewport(ratio=1)
    expect(page.locator(".lasting .bar")).to_have_count(4)
    assert pictures(page).count() == 4
    expect(page.get_by_text("5 of 5 trials")).to_be_visible()
    expect(page.locator("[data-testid=stVegaLiteChart]")).to_have_count(3)
    assert main(["sweep", "--burst", "11", "14", "--trials", "5", "--out", str(tmp_path / "sweep.csv")]) == 0
    rows = download(page, "Download as CSV").decode().splitlines()
    assert len(rows) > 1 + 4 * 17
    assert set(rows) <= set((tmp_path / "sweep.csv").read_text().splitlines())
    open_menu(page, "Code").get_by_text("Interleave", exact=True).click()
    close_menu(page)
    expect(page.get_by_text("off for the 2D code alone")).to_be_visible()


@pytest.mark.slow
def test_the_button_after_a_failed_repair_changes_the_code(open_page):
    page = open_page("loss=45")
    page.get_by_role("button", name="Repair it with rate 1/3").click()
    expect(page.get_by_text("Restored bit for bit.")).to_be_visible()
    expect(open_menu(page, "Code").locator(".st-key-code input")).to_have_value(re.compile("Rate 1/3"))


@pytest.mark.slow
def test_a_trace_from_a_file(open_page):
    page = open_page("")
    open_menu(page, "More losses")
    upload(page, "ping.txt", (DATA / "traces" / "ping_windows_utf16.txt").read_bytes(), ".st-key-trace_upload")
    expect(page.get_by_text("The trace loses 23.3% of its 60 packets")).to_be_visible()
    page.get_by_role("button", name="Set the sliders").click()
    # The sliders change one after the other. A key in between would send an old value back.
    expect(slider(page, "Random loss")).to_have_value("0")
    expect(slider(page, "Burst length")).to_have_value("0")
    settle(page)
    slider(page, "Start in the trace").press("End")
    expected = transmit(sample_picture(), Trace(load_trace(DATA / "traces" / "ping_linux.txt").lost, 59))
    assert packets_lost(page) == expected.packets_lost


@pytest.mark.slow
def test_the_paper_and_the_inspector(open_page):
    page = open_page("view=paper")
    slider(page, "Step").press("ArrowRight")
    expect(page.get_by_text("jumps ahead and decodes column 4")).to_be_visible()
    expect(page.locator(".grid td button", has_text="*")).to_have_count(39)
    go_to(page, "Design")
    open_inspector(page)
    code = codec.construction_1()
    upload(page, "code.json", codec.code_to_json(code).encode(), ".st-key-code_upload")
    expect(page.get_by_text("2, 3, 4, 5, 6", exact=True)).to_have_count(2)
    settle(page)
    assert page.locator(".katex-error").count() == 0
    assert codec.code_from_json(download(page, "Save this code")) == code
    page.locator(".st-key-inspector summary").click()  # A closed fold has no uploader, and the code must stay.
    expect(page.locator(".st-key-code_upload")).to_have_count(0)
    settle(page)
    assert codec.code_from_json(download(open_inspector(page), "Save this code")) == code


@pytest.mark.slow
def test_a_shared_link_gives_the_same_scene(new_visitor, open_page):
    page = new_visitor()
    entries = page.evaluate("history.length")
    slider(page, "Burst length").press("PageUp")
    settle(page)
    page.get_by_role("button", name="New draw").click()
    lost = packets_lost(page)
    assert (page.url.split("?")[1], page.evaluate("history.length")) == ("burst=30&seed=1", entries)
    page.get_by_role("button", name="Share").click()
    assert packets_lost(open_page(page.locator("[data-testid=stCode]").first.inner_text().split("?")[1])) == lost


@pytest.mark.slow
def test_the_first_start_says_that_it_is_compiling(browser, tmp_path):
    with (
        serve_holding("codec.decode", tmp_path, NUMBA_CACHE_DIR=str(tmp_path)) as (server, barrier),
        visit(browser, "about:blank") as page,
    ):
        barrier.touch()
        # Streamlit's running icon changes five times a second, which keeps a starved browser from drawing anything new.
        page.add_init_script("window.setInterval = () => 0")
        page.goto(server.url)
        expect(page.get_by_text("Compiling the decoder")).to_be_visible()
        expect(slider(page, "Random loss")).to_be_attached()
        expect(pictures(page)).to_have_count(2)  # only the restored one waits
        barrier.unlink()
        page.get_by_text("Restored bit for bit.").wait_for()
        expect(page.get_by_text("Compiling the decoder")).to_have_count(0)
        settle(page)
        assert page.get_by_role("alertdialog").count() == 0  # as Streamlit's toast is, with no name to read aloud


VISITORS = (
    "code=1/2&field=8",
    "code=1/2&field=16&tile=1",
    "code=1/3&field=4&method=paper",
    "code=2/3&field=8&method=exact",
    "code=3/4&field=16&burst=10",
    "code=construction1&field=16&burst=5",
    "code=construction2&field=8&burst=10",
    "code=own&n=4&k=2&mu1=3&mu2=3&taps_bits=11",
)


@pytest.mark.slow
def test_eight_visitors_each_get_their_own_picture(browser, server):
    """All upload at once, and move a slider at once."""
    pictures = [photograph(240 + 10 * index, 240, seed=index) for index in range(len(VISITORS))]
    pages = [visit(browser, f"{server.url}?{query}") for query in VISITORS]
    for page in pages:
        settle(page)
    for page, picture in zip(pages, pictures, strict=True):
        upload(page, "same name.png", png_bytes(picture))
    for key in ("ArrowRight", "ArrowLeft", "ArrowLeft"):
        for page in pages:
            page.get_by_role("slider", name="Random loss").press(key)
    for page, picture in zip(pages, pictures, strict=True):
        wait_for_picture(page, picture.shape[1], picture.shape[0])
        settle(page)
        restored = Image.open(io.BytesIO(download_from_repair(page)))
        assert np.array_equal(np.asarray(restored), picture)
        page.close()


@pytest.mark.slow
@pytest.mark.parametrize("last_move", ["slider", "view"])
def test_settings_survive_a_restart_of_the_server(browser, last_move):
    connected = "[data-test-connection-state=CONNECTED]"
    with serve() as server:
        page = visit(browser, f"{server.url}?loss=9&box_size=10")
        settle(page)
        page.get_by_role("button", name="New draw").click()
        settle(page)
        slider(page, "Random loss").press("PageUp")
        settle(page)
        if last_move == "view":
            go_to(page, "On a budget")
    page.wait_for_selector(connected, state="detached")
    with serve(port=urlsplit(server.url).port), page:
        page.wait_for_selector(connected)
        settle(page)
        slider(page, "Burst length").press("PageUp")
        page.wait_for_url(re.compile("burst=30"), timeout=30_000)
        assert "loss=19&burst=30&seed=1&box_size=10" in page.url
        assert page.evaluate("history.length") <= 2
