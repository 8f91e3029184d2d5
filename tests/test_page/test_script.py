"""The page's logic, without a browser."""

import json
import random
import shlex
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image
from streamlit.testing.v1 import AppTest

import codec
from erasure2d.cli import main
from erasure2d.lab import report
from erasure2d.link.transmission import EncodedPicture
from erasure2d.resources import PAGE_SCRIPT
from erasure2d.ui import scene, shared_cache
from erasure2d.ui.settings import ALLOWED, Settings, from_link
from tests.reference import DATA

PICTURES = DATA / "pictures"


def start(picture=None, **link):
    page = AppTest.from_file(str(PAGE_SCRIPT), default_timeout=120)
    page.query_params.update({name: str(value) for name, value in link.items()})
    page.run()
    if picture:
        page.file_uploader(key="upload").upload(picture, (PICTURES / picture).read_bytes()).run()
    assert not page.exception
    return page


def go_to(page, view):
    page.session_state["view"] = view
    assert not page.run().exception


def test_the_opening_scene_is_repaired_by_the_papers_algorithm_alone():
    page = start()
    assert page.success[0].value == (
        "**2,133 of 8,720 packets lost; picture restored bit for bit.** "
        "The paper's algorithm restored 997 picture packets, the exact solver 0."
    )
    assert [image.value[0].rsplit(".")[-1] for image in page.image] == ["png"] * 3
    assert [metric.value for metric in page.metric][:3] == ["10.1 dB → ∞", "0.721 → 1.000", "0.470"]


@pytest.mark.parametrize(
    ("link", "remedy"),
    [
        ({"loss": 48}, "code rate 1/3"),
        ({"loss": 30, "method": "paper"}, "the decoder “Both”"),
        ({"interleave": 0}, "“Interleave” on"),
        ({"burst": 90}, "a shorter “Burst length”"),
    ],
)
def test_a_failed_repair_names_a_control(link, remedy):
    (warning,) = start(**link).warning
    assert "still missing" in warning.value
    assert remedy in warning.value


def test_guessed_pixels_change_no_figure():
    plain, guessed = start("odd_width.bmp", loss=60), start("odd_width.bmp", loss=60, inpaint=1)
    assert plain.warning[0].value == guessed.warning[0].value
    assert [metric.value for metric in plain.metric] == [metric.value for metric in guessed.metric]
    assert any("guessed, not restored" in caption.value for caption in guessed.caption)


def test_a_new_loss_neither_reads_nor_encodes_again(monkeypatch):
    page = start("cmyk.jpg")
    assert "CMYK" in page.info[0].value
    before = page.success[0].value
    monkeypatch.setattr(scene, "load_picture", pytest.fail)
    monkeypatch.setattr(EncodedPicture, "__init__", pytest.fail)
    assert page.slider(key="loss").set_value(17).run().success[0].value != before


@pytest.mark.parametrize("name", ["empty.png", "truncated.jpg", "document.pdf"])
def test_a_bad_upload_is_explained_and_the_page_goes_on(name):
    page = start(name, loss=9)
    assert "cannot be used" in page.error[0].value
    assert (page.text[0].value, page.slider(key="loss").value, len(page.success)) == (name, 9, 1)


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ({"code": "construction1", "field": 4}, "not complete MDP"),
        ({"code": "own", "n": 2, "k": 2}, "needs n"),
        ({"code": "file"}, "No code file"),
        ({"code": "own", "n": 8, "mu1": 8, "mu2": 8, "tile": 1}, "would do"),
        ({"run_loss": 90, "run_length": 2}, "mean burst length"),
    ],
)
def test_settings_that_cannot_work_say_why(link, message):
    assert message in start(**link).error[0].value


def test_the_large_field_says_that_it_uses_a_thumbnail():
    page = start("icc_srgb.jpg", code="construction2", field=521, burst=0)
    assert "thumbnail" in page.info[0].value
    assert "unprotected" in page.caption[1].value
    assert page.success


def test_links_keep_their_meaning():
    link = {"code": "2/3", "interleave": "0", "loss": "31", "paint": "0a4040", "unknown": "1"}
    settings = Settings(code="2/3", interleave=False, loss=31, paint="0a4040")
    assert from_link(link) == (settings, [])
    assert settings.query() == "?loss=31&code=2/3&interleave=0&paint=0a4040"


@pytest.mark.parametrize("value", ["-1", "1e9", "9" * 5000, "²", "nan", "</script>", "0a40"], ids=lambda v: v[:9])
def test_unusable_link_values_fall_back_to_the_defaults(value):
    page = start(**dict.fromkeys(ALLOWED, value))
    assert "unusable values" in page.warning[0].value
    assert "2,133 of 8,720" in page.success[0].value


@pytest.mark.parametrize(
    "link",
    [
        {},
        {"sample": "cat", "loss": 40, "code": "2/3", "field": 16, "seed": 5, "method": "paper", "interleave": 0},
        {"paint": "0a4040c0c0-031010", "column_burst": 9, "box_size": 20, "bursts": 2, "run_loss": 20, "tile": 4},
        {"code": "construction2", "field": 521, "loss": 50},
        {"code": "own", "n": 4, "k": 2, "bits": 5, "loss": 45, "sample": "chart"},
    ],
)
def test_the_shared_command_and_program_give_the_pages_result(link, tmp_path, monkeypatch):
    page = start(**link)
    shown = (page.success or page.warning)[0].value
    go_to(page, "share")
    _, command, program = (block.value for block in page.code)
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command)[1:]) == 0
    names = {}
    exec(program, names)
    assert json.loads((tmp_path / "out" / "report.json").read_text())["verdict"] == report.verdict(names["t"])
    assert report.verdict(names["t"]) in shown
    assert np.array_equal(Image.open(tmp_path / "out" / "restored.png"), names["t"].restored)


def test_a_loaded_code_stays_when_a_bad_file_follows():
    page, code = start(view="paper"), codec.systematic_code(3, 2, 1, 1)
    page.file_uploader(key="code_upload").upload("code.json", codec.code_to_json(code).encode()).run()
    page.file_uploader(key="code_upload").upload("bad.json", b"{").run()
    assert "not valid JSON" in page.error[0].value
    assert page.selectbox(key="code").value == "file"
    assert any("$n = 3$, $k = 2$" in text.value for text in page.markdown)


@pytest.mark.parametrize("picture", ["one_pixel.png", "one_row.png"])
@pytest.mark.parametrize("loss", [0, 100])
def test_every_view_at_the_extremes(picture, loss):
    page = start(picture, loss=loss, burst=0, inpaint=1)
    for view in ALLOWED["view"]:
        go_to(page, view)
        assert not page.error


@pytest.mark.parametrize(
    ("seed", "picture"),
    list(enumerate(["one_pixel.png", "one_row.png", "grey16.png", "palette_trns.png", "grey_alpha.png"])),
)
def test_a_random_walk_over_the_widgets(seed, picture, monkeypatch):
    """Errors that reach the visitor must be our own refusals, not accidents that share their type."""
    shown = []
    monkeypatch.setattr("erasure2d.ui.elements.show_problem", shown.append)
    page, dice = start(picture), random.Random(seed)
    for _ in range(60):
        buttons = [button for button in page.button if "sweep" not in button.label and button.label != "Play"]
        widgets = [*page.slider, *page.selectbox, *page.radio, *page.toggle, *page.number_input, *buttons]
        widget = dice.choice([widget for widget in widgets if not widget.disabled])
        if dice.random() < 0.25:
            page.session_state["view"] = dice.choice(ALLOWED["view"])
        elif widget.type == "button":
            widget.click()
        elif widget.type in ("slider", "number_input"):
            low, high = int(widget.min), int(widget.max)
            widget.set_value(dice.choice([low, high, dice.randint(low, high)]))
        else:
            widget.set_value(dice.choice(ALLOWED.get(widget.key) or widget.options))
        assert not page.run().exception
    refusals = ("GF(2^4)", "n > k", "No code file", "would do", "mean burst length", "too slow for a sweep")
    assert [message for message in shown if not any(words in message for words in refusals)] == []


def test_the_cache_is_bounded(monkeypatch):
    monkeypatch.setattr(shared_cache, "CACHE_BYTES", 10_000)
    shared_cache._cache.clear()
    for index in range(30):
        shared_cache.cached(("bounded", index), lambda: np.zeros(3000, np.uint8))
    assert list(shared_cache._cache) == [("bounded", index) for index in (27, 28, 29)]


def test_a_scene_larger_than_the_cache_is_still_computed_once(monkeypatch):
    monkeypatch.setattr(shared_cache, "CACHE_BYTES", 10_000)
    shared_cache._cache.clear()
    encoded, real = [], EncodedPicture.__init__
    monkeypatch.setattr(EncodedPicture, "__init__", lambda *arguments: encoded.append(real(*arguments)))
    page = start(code="1/3", field=4)
    assert page.slider(key="loss").set_value(6).run().success
    assert len(encoded) == 1


def test_heavy_jobs_take_turns():
    inside, overlaps = threading.Lock(), []

    def job():
        overlaps.append(not inside.acquire(blocking=False))
        threading.Event().wait(0.02)
        inside.release()
        return shared_cache.cached(
            object(), lambda: 1, shared_cache.HEAVY
        )  # a job within a job must not wait for itself

    with ThreadPoolExecutor(6) as pool:
        assert (
            list(pool.map(lambda index: shared_cache.cached(("turns", index), job, shared_cache.HEAVY), range(6)))
            == [1] * 6
        )
    assert overlaps == [False] * 6
