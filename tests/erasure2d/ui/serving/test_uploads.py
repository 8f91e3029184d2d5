"""Uploads on a server that is roomy, crowded or small."""

import io
import json
import logging
import shlex

import numpy as np
import pytest
from PIL import Image
from starlette.requests import ClientDisconnect
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

from benchmarks.harness import photograph
from erasure2d import load_picture, thumbnail
from erasure2d.cli import main
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.server import _is_no_broken_off_upload
from erasure2d.ui.serving import memory, visitors
from erasure2d.ui.serving.memory import MB
from erasure2d.ui.state import uploads
from tests.erasure2d.cli.calls import wait_until
from tests.erasure2d.pictures.files import raw_png, tiff
from tests.erasure2d.ui.script import go_to, start

pytestmark = pytest.mark.usefixtures("empty_cache")


@pytest.fixture(scope="module")
def file():
    jpeg = io.BytesIO()
    Image.fromarray(photograph(1600, 1200)).save(jpeg, "JPEG")
    return jpeg.getvalue()


def others_come(monkeypatch, count):
    monkeypatch.setattr(visitors, "greet", lambda: None)
    monkeypatch.setattr(visitors, "_present", set(range(count + 1)))


def sized(monkeypatch, megabytes, used=300):
    monkeypatch.setenv("ERASURE2D_MEMORY", f"{megabytes}M")
    memory.limit.cache_clear()
    monkeypatch.setattr(memory, "used", lambda: used * MB)


def uploaded(file, name="a.jpg", **link):
    return start(**link).file_uploader(key="upload").upload(name, file).run()


def captions(page):
    return " ".join(caption.value for caption in page.caption)


def test_a_few_visitors_on_a_roomy_server_send_it_whole_even_once_a_crowd_comes(file, monkeypatch):
    others_come(monkeypatch, 2)
    page = uploaded(file)
    others_come(monkeypatch, 30)
    page.slider(key="loss").set_value(6).run()
    assert "jpg, 1,600 × 1,200" in captions(page)
    assert "hrunk" not in captions(page) + page.success[0].value


def test_in_a_crowd_it_starts_shrunk_says_so_and_stays_so_until_the_switch(file, monkeypatch):
    others_come(monkeypatch, 3)
    page = uploaded(file)
    others_come(monkeypatch, 0)
    page.slider(key="loss").set_value(6).run()
    assert "Shrunk from 1,600 × 1,200 to 1,154 × 866, to keep this server quick." in captions(page)
    assert page.success[0].value.startswith("**Picture restored bit for bit.**")
    page.toggle(key="full_size").set_value(True).run()
    assert "jpg, 1,600 × 1,200" in captions(page)
    assert page.success[0].value.startswith("**Picture restored bit for bit.**")
    others_come(monkeypatch, 3)
    page.file_uploader(key="upload").upload("b.jpg", file + b"another").run()
    assert "Shrunk from" in captions(page)


@pytest.mark.parametrize(
    ("shape", "shrunk"), [((1000, 1100), None), ((1000, 1101), (953, 1049)), ((1, 4 * 10**6), (1, 10**6))]
)
def test_only_a_picture_above_a_megapixel_is_shrunk(shape, shrunk, monkeypatch):
    others_come(monkeypatch, 3)
    upload = uploads.look_at("a.tif", tiff(np.zeros(shape, np.uint8)))
    assert (upload.shrunk and upload.shrunk.picture.shape) == shrunk


@pytest.mark.parametrize(
    ("side", "is_shrunk", "may_be_whole"), [(3000, False, True), (3100, True, True), (4400, True, False)]
)
def test_a_small_server_shrinks_what_would_take_half_its_room(side, is_shrunk, may_be_whole, monkeypatch):
    sized(monkeypatch, 580)
    monkeypatch.setattr(uploads, "memory_to_read", len)
    shrunk = uploads.look_at("a.png", png_bytes(np.zeros((side, side), np.uint8))).shrunk
    assert (shrunk is not None, shrunk is None or shrunk.may_be_whole) == (is_shrunk, may_be_whole)


def test_the_switch_is_off_limits_where_memory_allows_no_more(file, monkeypatch):
    monkeypatch.setattr(memory, "for_work", lambda: 50 * MB)
    page = uploaded(file)
    assert "as this server's memory allows no more" in captions(page)
    assert page.toggle(key="full_size").disabled


def test_a_full_size_that_finds_no_room_says_so_and_can_be_switched_off(file, monkeypatch):
    others_come(monkeypatch, 3)
    sized(monkeypatch, 1024)
    page = uploaded(file)
    sized(monkeypatch, 1024, used=880)
    page.toggle(key="full_size").set_value(True).run()
    assert "too little memory" in page.error[0].value
    assert page.toggle(key="full_size").set_value(False).run().success


def test_a_file_that_cannot_fit_is_refused_before_it_is_decoded_and_is_not_held(monkeypatch):
    sized(monkeypatch, 1024)
    page, data = start(), raw_png(9000, 8000, 16, 6, b"")
    monkeypatch.setattr("imagecodecs.png_decode", pytest.fail)
    removed = []
    monkeypatch.setattr(MemoryUploadedFileManager, "remove_file", lambda *given, **_: removed.append(given))
    page.file_uploader(key="upload").upload("huge.png", data).run()
    assert len(removed) == 1
    assert "at any time: it needs about 659 MB, and at most 642" in page.error[0].value.replace("\\", "")
    assert page.session_state["_own_picture"].value.data == page.session_state["upload"].getvalue() == b""
    assert "2,133 of 8,720" in page.success[0].value


@pytest.mark.parametrize(("megabytes", "largest"), [(1024, 51), (8000, 200)])
def test_a_small_server_asks_for_smaller_files(megabytes, largest, monkeypatch):
    sized(monkeypatch, megabytes)
    assert start().file_uploader(key="upload").proto.max_upload_size_mb == largest


@pytest.mark.medium
def test_share_reproduces_a_shrunk_upload_and_every_view_says_that_it_is_shrunk(file, tmp_path, monkeypatch):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    others_come(monkeypatch, 3)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.jpg").write_bytes(file)
    page = uploaded(file, loss=45, schemes="exact", budget=16)
    _, command, program = (block.value for block in page.button(key="share").click().run().code)
    names = {}
    exec(program, names)
    assert main(shlex.split(command)[1:]) == 0
    assert json.loads((tmp_path / "out" / "report.json").read_text())["verdict"].split(";")[0] in page.warning[0].value
    assert np.array_equal(load_picture("out/restored.png"), names["t"].restored)
    assert np.array_equal(names["t"].original, thumbnail(load_picture(file), 1154))
    go_to(page, "compare")
    assert "to 1,154 × 866" in captions(page)
    go_to(page, "budget")
    wait_until(lambda: any("the picture is" in alert.value for alert in page.run().warning))
    assert "to 1,154 × 866" in captions(page)
    for line in page.button(key="share").click().run().code[1].value.splitlines():
        assert main(shlex.split(line)[1:]) == 0
    assert load_picture("restored.png").shape == (866, 1154, 3)


@pytest.mark.parametrize("size", [(4000, 3000), (2000, 1500)])
def test_the_smallest_server_takes_a_photograph_after_a_tour_and_offers_no_full_size(size, monkeypatch):
    sized(monkeypatch, 512, used=380)
    jpeg = io.BytesIO()
    Image.new("RGB", size).save(jpeg, "JPEG")
    upload = uploads.look_at("a.jpg", jpeg.getvalue())
    assert upload.problem is None
    assert not upload.shrunk.may_be_whole


@pytest.mark.parametrize("text", ["0\n1\n" * 2_000_000, "seq\n1\n2\n49000000"], ids=["long", "wide"])
def test_a_trace_that_cannot_fit_is_refused_and_the_one_before_stays(text, monkeypatch):
    sized(monkeypatch, 512)
    page = start(view="damage").text_area(key="trace_text").set_value("0110").run()
    page.file_uploader[-1].upload("trace.txt", text.encode()).run()
    assert "too little memory" in page.error[0].value
    assert len(page.session_state["_own_trace"].value.trace.lost) == 4


@pytest.mark.parametrize(("error", "is_logged"), [(ClientDisconnect(), False), (OSError(), True), (None, True)])
def test_only_an_upload_that_is_broken_off_is_kept_out_of_the_log(error, is_logged):
    record = logging.makeLogRecord({"exc_info": error and (type(error), error, None)})
    assert _is_no_broken_off_upload(record) == is_logged
