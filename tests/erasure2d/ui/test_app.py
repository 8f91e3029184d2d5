"""The page's logic, without a browser."""

import io
import random

import numpy as np
import pytest
from PIL import Image

import codec
from erasure2d.pictures.colour import for_screen, profile_for_primaries
from erasure2d.ui.settings import ALLOWED

from .script import go_to, start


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


def test_a_large_profile_is_applied_on_screen():
    profile, file = profile_for_primaries(12) + bytes(1_200_000), io.BytesIO()
    Image.new("RGB", (64, 64), (234, 51, 35)).save(file, "JPEG", icc_profile=profile)
    page = start()
    assert not page.file_uploader(key="upload").upload("red.jpg", file.getvalue()).run().exception
    assert (len(page.image), len(page.success), len(page.error)) == (3, 1, 0)
    pixels, shown_profile = for_screen(np.array([[[234, 51, 35, 9]]], np.uint8), profile)
    assert (pixels.ravel().tolist(), shown_profile) == (pytest.approx([255, 0, 0, 9], abs=4), None)
