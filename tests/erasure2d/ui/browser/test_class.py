"""Several visitors on a real server, and two servers behind nginx."""

import contextlib
import io
import re
import shutil
import socket
import subprocess
from urllib.parse import urlsplit

import numpy as np
import psutil
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks import classroom
from benchmarks.harness import ROOT, photograph, serve, settle, upload, visit
from benchmarks.visitor import Visitor
from erasure2d import thumbnail
from erasure2d.pictures.png import png_bytes
from tests.erasure2d.cli.calls import wait_until

from .actions import close_menu, download_from_repair, open_menu

pytestmark = pytest.mark.slow


def test_a_crowd_shrinks_an_upload_until_it_has_left(browser):
    pixels = photograph(1600, 1200)
    with serve() as server, visit(browser, server.url) as page:
        others = [Visitor(server.url) for _ in range(3)]
        for other in others:
            other.open()
        upload(page, "a.png", png_bytes(pixels))
        title = page.locator(".st-key-original")
        expect(title).to_contain_text("shrunk to 1,154 × 866")
        settle(page)
        open_menu(page, "Save")
        with page.expect_download() as started:
            page.get_by_role("button", name="Download the restored picture").click()
        assert started.value.suggested_filename == "restored-shrunk-1154x866.png"
        assert np.array_equal(Image.open(started.value.path()), thumbnail(pixels, 1154))
        others[0].close()
        open_menu(page, "Shrunk").get_by_text("Send it at full size").click()
        expect(title).to_contain_text("a.png, 1,600 × 1,200")
        expect(open_menu(page, "Figures")).to_contain_text("1,600 × 1,200 in 8 px")
        close_menu(page)
        upload(page, "b.png", png_bytes(photograph(1601, 1200)))
        expect(title).to_contain_text("b.png, 1,601 × 1,200")
        expect(page.locator(".st-key-size_menu")).to_have_count(0)
        expect(open_menu(page, "Figures")).to_contain_text("1,601 × 1,200 in 8 px")


def test_told_1g_the_server_keeps_to_it_and_a_refusal_holds_up_nobody(monkeypatch):
    for name, seconds in {"ARRIVING_SECONDS": 0, "MOVING_SECONDS": 8, "THINKING_SECONDS": 0.2}.items():
        monkeypatch.setattr(classroom, name, seconds)
    huge = io.BytesIO()
    Image.new("RGB", (9000, 8000)).save(huge, "JPEG", progressive=True)
    with serve(ERASURE2D_MEMORY="1G") as server, contextlib.closing(Visitor(server.url)) as refused:
        refused.open()
        refused.upload("huge.jpg", huge.getvalue())
        waits, peak = classroom.hold(server, classroom.CLASSES["small"])
        refused.slide("loss", 6)
    assert "too little memory" in refused.errors[-1]
    assert (waits.errors, len(waits.uploads)) == ([], 4)
    assert peak < 2**30


@contextlib.contextmanager
def nginx(folder, servers):
    """With the manual's own configuration, but for its ports."""
    (recipe,) = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs" / "classroom.md").read_text("utf-8"), re.DOTALL)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    addresses = {"192.0.2.10:8080": f"127.0.0.1:{port}"}
    addresses |= {f"192.0.2.{11 + number}:8501": urlsplit(server.url).netloc for number, server in enumerate(servers)}
    for theirs, ours in addresses.items():
        recipe = recipe.replace(theirs, ours)
    assert "192.0.2" not in recipe
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    own_files = "access_log off;" + "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ {own_files} {recipe} }}"
    )
    with subprocess.Popen(["nginx", "-e", "stderr", "-p", folder, "-c", folder / "nginx.conf"]) as process:
        try:
            wait_until(lambda: process.poll() or (folder / "pid").exists())
            yield f"http://127.0.0.1:{port}/"
        finally:
            process.terminate()


@pytest.mark.skipif(not shutil.which("nginx"), reason="needs nginx")
def test_behind_nginx_each_visitor_stays_with_one_of_two_servers(browser, tmp_path):
    secret = {"STREAMLIT_SERVER_COOKIE_SECRET": "the same for all"}
    with serve(**secret) as first, serve(**secret) as second, nginx(tmp_path, [first, second]) as url:

        def sockets():
            found = [psutil.Process(server.pid).net_connections() for server in (first, second)]
            return [sum(connection.status == "ESTABLISHED" for connection in each) for each in found]

        for number in range(30):  # all from one address, until both servers have had a visitor
            pixels = photograph(900, 700, seed=number)
            with visit(browser, url) as page:
                settle(page)
                if number == 0:
                    unused = sockets().index(0)
                elif not sockets()[unused]:
                    continue
                upload(page, "a.png", png_bytes(pixels))
                page.get_by_text("900 × 700").wait_for()
                settle(page)
                page.get_by_role("slider", name="Random loss").focus()
                expect(page.locator(".where-it-breaks")).to_contain_text("stays whole")  # which a track says
                assert page.evaluate("[...document.images].every((image) => image.naturalWidth)")
                assert np.array_equal(Image.open(io.BytesIO(download_from_repair(page))), pixels)
                if number:
                    return
    pytest.fail("one server has had every visitor")
