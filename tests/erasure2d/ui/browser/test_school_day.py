"""A real server over a day: visitors come, upload, download, drop out and leave."""

import contextlib
import io
import re
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import numpy as np
import psutil
import pytest
from PIL import Image
from playwright.sync_api import expect

import codec
from benchmarks.harness import ROOT, download, photograph, serve, settle, streamlit_run, upload, visit
from benchmarks.slow_link import slow_link
from benchmarks.visitor import Visitor
from erasure2d import sample_picture
from erasure2d.pictures.png import png_bytes
from tests.erasure2d.cli.calls import wait_until

from .actions import download_from_repair, go_to, open_inspector, open_menu, slider
from .holding import command_after

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="counts the server's descriptors")]
MB = 2**20
RESTORED = "Download the restored picture"
CONNECTED = "[data-test-connection-state=CONNECTED]"


def hasty(*flags, before=""):
    """The command of a server on which a short absence and a download last 2 s, and which logs to standard error."""
    statements = (
        f"{before}from erasure2d.ui.serving import sessions; "
        "sessions._SHORT_ABSENCE = sessions._DOWNLOAD_KEPT = 2; sessions._LOOK_EVERY = 0.5"
    )
    return [*command_after(statements), *flags]


def attend(server, number):
    """Returns the server's memory meanwhile."""
    pixels = photograph(1000, 750, seed=number)
    with contextlib.closing(Visitor(server.url)) as visitor:
        visitor.open()
        visitor.upload("a.png", png_bytes(pixels) + bytes(20 * MB))
        visitor.slide("loss", 10 + number)
        assert np.array_equal(Image.open(io.BytesIO(visitor.download(RESTORED))), pixels)
        assert visitor.errors == []
        memory = psutil.Process(server.pid).memory_info().rss
        if number % 2:
            visitor.drop_out()
    return memory


def break_off_an_upload(url):
    with contextlib.closing(Visitor(url)) as visitor:
        visitor.open()
        head = (
            f"PUT /_stcore/upload_file/{visitor._session}/file HTTP/1.1\r\nHost: {urlsplit(url).netloc}\r\n"
            f"Cookie: {visitor._headers['Cookie']}\r\nX-Xsrftoken: {visitor._token}\r\n"
            "Content-Type: multipart/form-data; boundary=x\r\nContent-Length: 9000\r\n\r\n--x\r\n"
        )
        with socket.create_connection(("127.0.0.1", urlsplit(url).port)) as connection:
            connection.sendall(head.encode())
            time.sleep(0.3)
        visitor.look(0.3)


def test_after_waves_of_visitors_the_server_is_as_it_was(capfd):
    with serve(hasty("--server.disconnectedSessionTTL", "4")) as server, ThreadPoolExecutor(6) as pool:
        process = psutil.Process(server.pid)
        attend(server, 0)  # after which all is compiled and imported
        time.sleep(5)
        memory, descriptors = process.memory_info().rss, process.num_fds()
        for wave in range(3):
            peak = max(pool.map(lambda number: attend(server, number), range(6 * wave, 6 * wave + 6)))
            break_off_an_upload(server.url)
        assert peak > memory + 100 * MB
        wait_until(lambda: process.memory_info().rss < memory + 50 * MB and process.num_fds() <= descriptors)
    log = capfd.readouterr().err
    assert "Traceback" not in log
    assert "does not work with Streamlit" not in log


def test_page_loads_go_on_with_the_descriptors_of_a_mac():
    few = "import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256)); "
    command = [word.replace("ABSENCE = sessions._DOWNLOAD_KEPT = 2", "ABSENCE = 600") for word in hasty(before=few)]
    with serve(command) as server:
        for _ in range(120):
            with contextlib.closing(Visitor(server.url)) as visitor:
                visitor.open()
                assert "bit for bit" in visitor.verdict
        assert psutil.Process(server.pid).num_fds() < 128


def test_every_download_arrives_in_a_crowd_on_a_slow_link(browser, server):
    done = threading.Event()

    def move_sliders(number):
        with contextlib.closing(Visitor(server.url)) as visitor:
            visitor.open()
            while not done.wait(0.3):
                visitor.slide("loss", number := (number + 1) % 30)

    with ThreadPoolExecutor(5) as pool, slow_link(server.url, None, 0.3) as link, visit(browser, link.url) as page:
        others = [pool.submit(move_sliders, number) for number in range(5)]
        try:
            for _ in range(4):
                assert np.array_equal(Image.open(io.BytesIO(download_from_repair(page))), sample_picture())
            for query, label, start in [
                ("view=budget&budget=8", RESTORED, b"\x89PNG"),
                ("view=how&part=watch&sample=cat&tile=32", "Download the replay", b"GIF"),
                ("view=compare&trials=5&schemes=none", "Download as CSV", b"format_version"),
            ]:
                page.goto(f"{link.url}?{query}")
                assert download(page, label).startswith(start)
        finally:
            done.set()
    assert [other.result() for other in others] == [None] * 5


def test_a_phone_that_sleeps_finds_its_picture_and_after_a_restart_is_told(browser):
    with serve(hasty()) as server, slow_link(server.url, None, 0) as link, visit(browser, link.url) as page:
        upload(page, "mine.png", png_bytes(photograph(300, 200)))
        page.get_by_text("300 × 200").wait_for()
        settle(page)
        link.cut()
        page.wait_for_selector(CONNECTED, state="detached")
        time.sleep(4)  # twice as long as one who has left is kept
        link.mend()
        page.wait_for_selector(CONNECTED)
        assert Image.open(io.BytesIO(download_from_repair(page))).size == (300, 200)

        psutil.Process(server.pid).kill()
        page.wait_for_selector(CONNECTED, state="detached")
        with serve(port=urlsplit(server.url).port):
            expect(page.get_by_text("Your picture is gone")).to_be_visible()
            expect(page.get_by_text("mine.png")).to_have_count(0)
            upload(page, "mine.png", png_bytes(photograph(300, 200)))
            expect(page.get_by_text("300 × 200")).to_be_visible()
            expect(page.get_by_text("is gone")).to_have_count(0)


def test_after_a_reload_all_three_files_are_asked_for_again(open_page):
    page = open_inspector(open_page("view=design"))
    upload(page, "code.json", codec.code_to_json(codec.mdp_code()).encode(), ".st-key-code_upload")
    page.wait_for_url(re.compile("own=code"))
    go_to(page, "Repair")
    upload(page, "a.png", png_bytes(photograph(300, 200)))
    page.get_by_text("300 × 200").wait_for()
    settle(page)
    open_menu(page, "More losses")
    upload(page, "trace.txt", b"0001", ".st-key-trace_upload")
    page.wait_for_url(re.compile("own=picture.trace.code"))
    page.reload()
    expect(page.get_by_text("is gone.")).to_have_count(3)
    for left in (2, 1, 0):
        settle(page)
        page.get_by_role("button", name="Go on without it").first.click()
        expect(page.get_by_text("is gone.")).to_have_count(left)
    slider(page, "Random loss").press("ArrowRight")
    page.wait_for_url(re.compile(r"\?loss=6$"))


def test_with_the_manuals_flags_a_frame_on_another_site_takes_uploads(browser):
    manual = (ROOT / "docs" / "classroom.md").read_text("utf-8")
    flags = re.search(r"--server.xsrfCookieSameSite \S+ --server.xsrfCookiePartitioned \S+", manual)[0].split()
    command = [*streamlit_run(ROOT / "streamlit_app.py"), *flags]
    with (
        serve(command) as server,
        visit(browser, server.url.replace("127.0.0.1", "localhost") + "_stcore/health") as page,
    ):
        page.set_content(f'<iframe src="{server.url}?embed=true" width="1200" height="800"></iframe>')
        frame = page.frame_locator("iframe")
        upload(frame, "a.png", png_bytes(photograph(300, 200)))
        expect(frame.get_by_text("300 × 200")).to_be_visible()
        frame.get_by_test_id("stPopoverButton").filter(has_text="Save").click()
        with page.expect_download():
            frame.get_by_role("button", name=RESTORED).click()
