"""The page's logic, without a browser."""

import io
import random
import re

import numpy as np
import pytest
from PIL import Image

import codec
from channel import Trace
from erasure2d import sample_picture, transmit
from erasure2d.experiments.sweeps import Sweep
from erasure2d.pictures.colour import for_screen, profile_for_primaries
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.state.settings import ALLOWED

from .script import PLACES, component_data, go_to, pictures, start


def details(page):
    return " ".join(element.proto.body for element in page.get("html"))


def test_the_opening_scene_is_repaired_by_the_papers_algorithm_alone():
    page = start()
    assert page.success[0].value == "**Picture restored bit for bit.** 2,133 of 8,720 packets lost."
    assert [picture["source"].rsplit(".")[-1] for picture in pictures(page)] == ["png"] * 3
    assert measures(page)[:3] == ["10.1 dB → ∞", "0.721 → 1.000", "0.470"]
    assert "The paper's algorithm restored 997 tiles, and the exact solver was not needed." in page.caption[-1].value


def measures(page):
    page.session_state["figures"] = True
    return [metric.value for metric in page.run().metric]


@pytest.mark.usefixtures("empty_cache")
def test_ssim_is_worked_out_only_when_it_is_opened(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("skimage.metrics.structural_similarity", None)
        start(loss=70)
        page = start(view="compare", loss=5, schemes="none", trials=5)
    assert "SSIM" not in details(page)
    assert "<td>0.721</td>" in details(page.toggle(key="ssim").set_value(True).run())


def remedies(page):
    return {button.label: button for button in page.button if button.label.startswith(("Repair it", "Inpaint"))}


@pytest.mark.medium
@pytest.mark.parametrize(
    ("link", "offered"),
    [
        ({"loss": 45}, ["rate 1/3"]),
        ({"loss": 20, "burst": 0, "code": "7/8"}, ["rate 3/4"]),
        ({"loss": 40}, ["the MDP code"]),
        ({"loss": 30, "burst": 0, "method": "paper"}, ["the MDP code", "the exact solver"]),
        ({"interleave": 0}, ["interleaving"]),
        ({"field": 1, "loss": 22, "burst": 0, "method": "paper"}, ["in GF(2⁸)"]),
    ],
)
def test_a_failed_repair_offers_what_repairs_it(link, offered):
    for words in offered:
        page = start(**link)
        assert "still missing" in page.warning[0].value
        *_, button = (button for label, button in remedies(page).items() if label.endswith(words))
        assert "bit for bit" in button.click().run().success[0].value


def test_where_no_preset_helps_the_guess_is_offered():
    page = start("odd_width.bmp", burst=90)
    assert any("No preset repairs this" in text.value for text in page.markdown)
    assert list(remedies(page)) == ["Inpaint what stays lost"]
    remedies(page)["Inpaint what stays lost"].click().run()
    assert any("inpainted, not restored" in caption.value for caption in page.caption)


def test_the_gauge_adds_the_burst_to_the_random_loss():
    gauge = details(start(loss=45))
    assert all(words in gauge for words in ("56.6%", "passes 53%"))


def test_a_trace_is_summarised_outlives_its_view_and_survives_a_bad_one():
    page = start(view="damage", loss=0, burst=0)
    page.text_area[0].set_value("0110000010").run()
    assert any(
        "loses 30.0% of its 10 packets. Runs of losses: 2, of 1.5 on average, 2 at most" in text.value
        for text in page.markdown
    )
    page.slider(key="trace_start").set_value(3).run()
    page.file_uploader[1].upload("words.txt", b"some words").run()
    assert "no numbers" in page.error[0].value
    go_to(page, "repair")
    expected = transmit(sample_picture(), Trace([0, 1, 1, 0, 0, 0, 0, 0, 1, 0], 3))
    assert f"{expected.packets_lost:,} of 8,720" in page.success[0].value
    page.button(key="share").click().run()
    assert "--trace trace.txt --trace-start 3" in page.code[1].value


def test_a_column_of_a_trace_is_chosen_told_and_shared():
    page = start(view="damage", loss=0, burst=0)
    page.text_area[0].set_value("frame,my id\n1,500\n2,502").run()
    assert "could each be the trace" in page.error[0].value
    assert page.selectbox(key="trace_column").options == ["frame", "my id"]
    page.selectbox(key="trace_column").select("my id").run()
    assert not page.error
    assert "Read as sequence numbers, from column 'my id': 1 of 3 packets lost." in [text.value for text in page.text]
    go_to(page, "repair")
    page.button(key="share").click().run()
    assert '--trace-column "my id"' in page.code[1].value
    assert "load_trace('trace.txt', column='my id')" in page.code[2].value
    go_to(page, "damage")
    assert page.selectbox(key="trace_column").value == "my id"
    page.text_area[0].set_value("0110").run()
    assert "trace_column" not in [box.key for box in page.selectbox]


def with_an_outage(**link):
    """A log of 1,000 pings that lacks 400 to 699."""
    page = start(view="damage", loss=0, burst=0, race_loss=0, race_rows=0, **link)
    return page.file_uploader[1].upload("*my* ping.txt", b"0" * 400 + b"1" * 300 + b"0" * 300).run()


def test_the_stretch_of_a_trace_that_acts_is_told_and_the_heaviest_is_offered():
    page = with_an_outage()
    go_to(page, "budget")
    told = r"Only 256 of the 1,000 packets in your trace “\*my\* ping\.txt” act here, from packet {} on. They lose {}, "
    assert told.format(0, "0.0%") + "and all of it loses 30.0%." in page.caption.values
    (button,) = (button for button in page.button if "loses the most, 100.0%" in button.label)
    assert "256 of 256 packets lost" in button.click().run().warning[0].value
    assert told.format(400, "100.0%") + "and all of it loses 30.0%." in page.caption.values
    assert not any("loses the most" in button.label for button in page.button)
    assert any("longer than the whole transmission" in text for text in page.markdown.values)
    (back,) = (button for button in page.button if button.label == "Back to the trace's beginning")
    assert told.format(0, "0.0%") + "and all of it loses 30.0%." in back.click().run().caption.values
    assert not any("longer than the whole transmission" in text for text in page.markdown.values)


def test_a_trace_that_repeats_tells_the_loss_that_acts():
    page = start(view="damage", loss=0, burst=0).text_area(key="trace_text").set_value("1" * 56 + "0" * 144).run()
    go_to(page, "budget")
    assert any("It loses 43.8% of these 256 packets, and 28.0% of its own 200." in text for text in page.caption.values)


@pytest.mark.medium
def test_a_trace_is_named_wherever_it_acts_and_has_one_way_out(monkeypatch):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    page = with_an_outage(schemes="none", budget=8)
    assert page.file_uploader[1].value is None
    for place in PLACES:
        go_to(page, place)
        assert any("ping" in caption for caption in page.caption.values) == (place not in ("why", "lesson", "paper"))
    next(button for button in page.button if button.label == "Remove the trace").click().run()
    assert page.success[0].value.split("** ")[1].startswith("0 of")


def test_a_pasted_trace_is_named_and_can_start_at_any_of_its_packets():
    page = start(view="damage", loss=0, burst=0)
    (box,) = page.text_area
    box.set_value("0" * 90 + "1" * 10).run()
    assert "In use: your pasted trace." in page.markdown.values
    assert any(text.startswith("All of your pasted trace acts here, over and over.") for text in page.caption.values)
    assert page.slider(key="trace_start").max == 99


def test_a_new_trace_acts_from_its_start_and_removing_it_empties_the_box_too():
    page = with_an_outage()
    page.slider(key="trace_start").set_value(5).run()
    page.text_area[0].set_value("0" * 90 + "1" * 10).run()
    assert page.slider(key="trace_start").value == 0
    page.text_area[0].set_value("no trace at all").run()
    assert page.text_area[0].value == "no trace at all"
    next(button for button in page.button if button.label == "Remove the trace").click().run()
    assert page.text_area[0].value == ""
    assert "In use: your pasted trace." not in page.markdown.values


def test_the_cross_of_a_code_files_uploader_removes_the_code():
    page = start(view="inspector")
    page.file_uploader(key="code_upload").upload("code.json", codec.code_to_json(codec.mdp_code()).encode()).run()
    assert page.file_uploader(key="code_upload").clear().run().selectbox(key="code").value == "1/2"


@pytest.mark.parametrize(
    ("schemes", "lengths"), [("exact.xor", []), ("blocks", ["block_choice"]), ("sparse", ["window_choice"])]
)
def test_compare_shows_only_the_lengths_of_chosen_schemes(schemes, lengths, monkeypatch):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    assert [slider.key for slider in start(view="compare", schemes=schemes).select_slider] == lengths


def test_where_the_papers_algorithm_trails_the_code_mdp_is_offered(monkeypatch):
    def offer(page):
        return [button for button in page.button if button.label == "Use the MDP code"]

    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    assert not offer(start(view="compare", schemes="paper.none"))
    page = start(view="compare", schemes="paper.rows", loss=15)
    assert "lost;" in page.caption[0].value
    offer(page)[0].click().run()
    assert page.caption[0].value.startswith("Whole")
    assert not offer(page)


def test_the_menu_of_further_losses_stays_when_they_cannot_work():
    page = start(view="damage", run_loss=90, run_length=2)
    assert "mean burst length" in page.error[0].value
    page.session_state["more_losses"] = True
    assert page.slider(key="run_loss").set_value(0).run().success


def test_guessed_pixels_change_no_figure():
    plain, guessed = start("odd_width.bmp", loss=60), start("odd_width.bmp", loss=60, inpaint=1)
    assert plain.warning[0].value == guessed.warning[0].value
    assert measures(plain)[:3] == measures(guessed)[:3] != []
    assert any("inpainted, not restored" in caption.value for caption in guessed.caption)


@pytest.mark.parametrize("name", ["empty.png", "truncated.jpg", "document.pdf"])
def test_a_bad_upload_is_explained_and_the_page_goes_on(name):
    page = start(name, loss=9)
    assert "cannot be used" in page.error[0].value
    assert (page.slider(key="loss").value, len(page.success)) == (9, 1)
    assert "a sample" in page.caption[0].value
    assert not page.selectbox(key="sample").disabled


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


@pytest.mark.parametrize("place", ["menu", "view"])
@pytest.mark.parametrize(("way", "code", "field"), [("back", "2/3", 1), ("onward", "construction1", 8)])
def test_a_refused_code_has_a_way_back_and_a_field_that_would_do(way, code, field, place):
    page = start(code="2/3", field=1, burst=0).selectbox(key="code").set_value("construction1").run()
    assert "not complete MDP" in page.error[0].value
    page.button(key=f"{way}-{place}").click().run()
    assert (page.session_state["code"], page.session_state["field"], len(page.error)) == (code, field, 0)


def test_undo_comes_with_paint_and_the_downloads_warning_with_holes():
    for link, is_there in [({}, False), ({"paint": "0a4040", "loss": 60}, True)]:
        page = start(**link)
        assert ("Undo" in [button.label for button in page.button]) == is_there
        assert any("In the download" in text for text in page.caption.values) == is_there


def test_a_link_that_is_refused_for_its_tile_size_has_both_ways_out():
    link = {"code": "own", "n": 8, "mu1": 8, "mu2": 8, "tile": 1}
    assert start(**link).button(key="back-view").click().run().session_state["code"] == "1/2"
    page = start(**link).button(key="onward-view").click().run()
    assert (page.session_state["code"], page.session_state["tile"], len(page.error)) == ("own", 0, 0)


@pytest.mark.parametrize(
    ("picture", "link", "words"),
    [
        (None, {"sample": "cat"}, "a sample, 451 × 300"),
        (None, {"sample": "cat", "code": "construction2", "field": 521, "burst": 0}, "shrunk to 32 × 21"),
        ("one_pixel.png", {}, r"one\_pixel\.png, 1 × 1"),
    ],
)
def test_the_originals_title_names_the_picture(picture, link, words):
    assert words in start(picture, **link).caption[0].value


@pytest.mark.usefixtures("empty_cache")
@pytest.mark.parametrize("error", [ValueError, KeyError])
def test_a_bug_is_logged_and_not_blamed_on_the_settings(error, bugs, monkeypatch):
    def fail(*_, **__):
        raise error("operands could not be broadcast")

    monkeypatch.setattr("erasure2d.pipeline.encoded.EncodedPicture.send", fail)
    page = start(loss=9)
    assert "a bug in erasure2d" in page.error[0].value
    assert "operands" not in page.error[0].value
    assert page.slider(key="loss").value == 9
    assert all(words in bugs[0] for words in ("Traceback", "operands", "'loss': '9'"))
    bugs.clear()


def test_the_large_field_says_that_it_uses_a_thumbnail():
    page = start("icc_srgb.jpg", code="construction2", field=521, burst=0)
    assert "thumbnail" in page.info[0].value
    assert "unprotected" in page.caption[1].value
    assert page.success


@pytest.mark.parametrize("view", ["repair", "budget"])
def test_a_download_of_a_thumbnail_says_so(view):
    page = start(view=view, sample="cat", code="construction2", field=521, burst=0)
    next(button for button in page.button if button.label.startswith("Download the restored")).click().run()
    name = component_data(page, "download")[0]["name"]
    assert name == ("restored-sample-shrunk-32x21.png" if view == "repair" else "restored-sample.png")


@pytest.mark.parametrize(
    ("link", "shown"), [({"code": "mdp", "field": 4}, "N = 8"), ({"code": "own", "taps_bits": 5}, "N = 5")]
)
def test_the_field_that_is_shown_is_the_codes(link, shown):
    (box,) = (box for box in start(**link).selectbox if box.label == "Field GF(2ᴺ)")
    assert (box.value, box.disabled) == (shown, True)


@pytest.mark.parametrize("view", ["how", "why", "budget"])
def test_a_view_that_uses_no_code_is_not_stopped_by_a_missing_one(view):
    assert not start(view=view, code="file").error


def test_a_loaded_code_stays_when_a_bad_file_follows():
    page, code = start(view="inspector"), codec.systematic_code(3, 2, 1, 1)
    page.file_uploader(key="code_upload").upload("code.json", codec.code_to_json(code).encode()).run()
    page.file_uploader(key="code_upload").upload("bad.json", b"{").run()
    assert "not valid JSON" in page.error[0].value
    assert page.selectbox(key="code").value == "file"
    assert any("$n = 3$, $k = 2$" in text.value for text in page.markdown)


@pytest.mark.medium
@pytest.mark.parametrize("picture", ["one_pixel.png", "one_row.png"])
@pytest.mark.parametrize("loss", [0, 100])
def test_every_view_at_the_extremes(picture, loss):
    page = start(picture, loss=loss, burst=0, inpaint=1, trials=5, race_loss=loss)
    for view in PLACES:
        go_to(page, view)
        assert not page.error


@pytest.mark.medium
@pytest.mark.parametrize(
    ("seed", "picture"),
    [
        (0, "one_pixel.png"),
        pytest.param(1, "one_row.png", marks=pytest.mark.slow),
        pytest.param(2, "grey16.png", marks=pytest.mark.slow),
        pytest.param(3, "palette_trns.png", marks=pytest.mark.slow),
        pytest.param(4, "grey_alpha.png", marks=pytest.mark.slow),
    ],
)
@pytest.mark.usefixtures("empty_cache")  # or other tests would get these short sweeps
def test_a_random_walk_over_the_widgets(seed, picture, monkeypatch):
    """Errors that reach the visitor must be our own refusals, not accidents that share their type."""
    shown = []
    monkeypatch.setattr("erasure2d.ui.components.elements.show_problem", shown.append)
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.Sweep", lambda *given: Sweep(*given[:2], 1, *given[3:]))
    monkeypatch.setattr("erasure2d.experiments.sweeps._POINTS", 3)
    page, dice = start(picture), random.Random(seed)
    for _ in range(40):
        widgets = [
            *page.slider,
            *page.selectbox,
            *page.radio,
            *page.toggle,
            *page.number_input,
            *page.button,
            *page.select_slider,
        ]
        widget = dice.choice([widget for widget in widgets if not widget.disabled])
        if dice.random() < 0.25:
            for name, value in dice.choice(list(PLACES.values())).items():
                page.session_state[name] = value
        elif widget.type == "button":
            widget.click()
        elif widget.type == "toggle":
            widget.set_value(not widget.value)
        elif widget.type in ("slider", "number_input"):
            low, high = int(widget.min), int(widget.max)
            widget.set_value(dice.choice([low, high, dice.randint(low, high)]))
        else:
            allowed = ALLOWED.get((widget.key or "").removesuffix("_choice"))
            widget.set_value(dice.choice(allowed or widget.options))
        assert not page.run().exception
    refusals = (
        "GF(2^4)",
        "this number is outside GF(",
        "n > k",
        "No code file",
        "would do",
        "mean burst length",
        "too slow for a sweep",
        "takes too long",
        "the bench shows at most",
    )
    assert [message for message in shown if not any(words in message for words in refusals)] == []


def test_a_large_profile_is_applied_on_screen():
    profile, file = profile_for_primaries(12) + bytes(1_200_000), io.BytesIO()
    Image.new("RGB", (64, 64), (234, 51, 35)).save(file, "JPEG", icc_profile=profile)
    page = start()
    assert not page.file_uploader(key="upload").upload("red.jpg", file.getvalue()).run().exception
    assert (len(pictures(page)), len(page.success), len(page.error)) == (3, 1, 0)
    pixels, shown_profile = for_screen(np.array([[[234, 51, 35, 9]]], np.uint8), profile)
    assert (pixels.ravel().tolist(), shown_profile) == (pytest.approx([255, 0, 0, 9], abs=4), None)


MISCOUNTED = re.compile(
    r"(?<![\d.,×] )(?<![\d.,])1 (more |lost |packet |whole )?(packets|tiles|layers|rows|pixels|numbers|holes|trials)\b"
    r"|(?<![\d.,])1 (tile|packet|pixel) are|of 1 layer|solver 0|restored 0 |delay none"
)


@pytest.mark.medium
@pytest.mark.parametrize("link", [{"loss": 0, "burst": 0}, {"loss": 100}, {"loss": 0, "burst": 1, "position": 0}])
def test_every_sentence_with_counts_of_0_and_1(link):
    smallest = {"code": "own", "n": 2, "mu1": 1, "mu2": 0, "race_loss": link["loss"], "race_rows": 1, "trials": 5}
    page = start("one_pixel.png", **link, **smallest, schemes="exact.none", against="burst", inpaint=1)
    for view in PLACES:
        go_to(page, view)
        kinds = (page.markdown, page.caption, page.success, page.info, page.warning)
        text = " ".join([details(page), *(element.value for kind in kinds for element in kind)])
        assert not MISCOUNTED.search(text), view


@pytest.mark.parametrize(("brightest", "is_told"), [(0, False), (1023, True), (8191, True), (8192, False)])
def test_a_picture_that_uses_few_of_its_16_bits_is_explained(brightest, is_told):
    pixels = np.linspace(0, brightest, 64).reshape(8, 8).astype(np.uint16)
    page = start().file_uploader(key="upload").upload("dark.png", png_bytes(pixels)).run()
    assert any(f"only the lowest {brightest.bit_length()}," in note.value for note in page.info) == is_told


def test_one_click_in_compare_leads_to_pictures_that_differ(monkeypatch):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    page = start(view="compare")
    assert [picture["holes"] for picture in pictures(page)] == [None] * 4
    next(button for button in page.button if button.label.startswith("See them differ")).click().run()
    assert {picture["holes"] is None for picture in pictures(page)} == {False, True}


def test_the_smallest_fields_are_offered_for_the_rates_alone():
    assert start().selectbox(key="field").options[:3] == ["N = 1", "N = 2", "N = 4"]
    assert start(code="construction2").selectbox(key="field").options[0] == "N = 4"
