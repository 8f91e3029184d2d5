"""What a visitor can take along: a figure, a web page, and charts with their words."""

import io
import itertools
import json
import re

import pytest
from PIL import Image

from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.samples import SAMPLES
from erasure2d.ui.components import download
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import turns, visitors
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.state.uploads import look_at
from erasure2d.ui.views.repair import web_page
from tests.erasure2d.scenes import noise
from tests.reference import PICTURES

from .script import pictures, start, unpacked


def press(page, label):
    return next(button for button in page.button if button.label == label).click().run()


@pytest.mark.parametrize(
    ("link", "titles", "setting"),
    [
        ({"loss": 45}, ["Original", "Damaged", "Restored"], "45% of the packets at random; a burst of 14 rows"),
        ({"loss": 45, "inpaint": 1}, ["Original", "Damaged", "Restored, the rest inpainted"], "Seed 0"),
        ({"view": "why"}, ["Damaged", "Rows only", "Columns only", "Both: the 2D code"], "columns from column 27"),
        ({"view": "budget", "budget": 8, "loss": 40}, ["Original", "Same budget, no code", "Restored"], "8 kB"),
    ],
)
def test_a_figure_has_the_pages_pictures_verdict_and_settings(link, titles, setting, monkeypatch):
    drawn, files, figure, offered = [], [], download.figure, download._offered
    monkeypatch.setattr(download, "figure", lambda *given: drawn.append(given) or figure(*given))
    monkeypatch.setattr(download, "_offered", lambda *given: files.append(given) or offered(*given))
    page = press(start(**link), "Save this figure")
    ((panels, verdict, settings),), ((file, name, _),) = drawn, files
    assert (name, Image.open(io.BytesIO(file)).width) == ("figure-sample.png", 1600)
    assert ([panel.title for panel in panels], setting in settings) == (titles, True)
    assert panels[0].name == "Astronaut, a sample"
    (on_the_page,) = (*page.success, *page.warning, *page.info)
    assert set(re.findall(r"\d[\d,]*\d", on_the_page.value)) <= set(re.findall(r"\d[\d,]*\d", verdict))
    for panel, shown in zip(panels, pictures(page), strict=False):  # a budget's pictures have no tiles
        holes = unpacked(shown["holes"], shown["tiles"])
        assert not holes.any() if panel.holes is None else (panel.holes[::8, ::8] == holes).all()
    assert [panel.pixels is None for panel in panels] == [title.endswith("no code") for title in titles]


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_samples_web_page_is_under_one_and_a_half_megabytes_and_names_no_other_file(sample):
    text = web_page.of(Scene(Settings(sample=sample), None, None))
    assert len(text.encode()) < 1.5e6
    assert "were worked out when this page was saved" in text
    assert all(words in text for words in ("Losses: random loss", "GF(2⁸)", f"{SAMPLES[sample].title}, a sample"))
    assert not any(words in text for words in ("http:", "https:", "fetch(", " src="))


@pytest.mark.parametrize("view", ["repair", "why", "budget"])
def test_a_figure_names_an_upload_and_tells_of_a_change_on_the_way_in(view, monkeypatch):
    drawn, figure = [], download.figure
    monkeypatch.setattr(download, "figure", lambda *given: drawn.append(given) or figure(*given))
    press(start("cmyk.jpg", view=view), "Save this figure")
    ((panels, verdict, _),) = drawn
    assert (panels[0].name, "CMYK" in verdict) == ("cmyk.jpg", True)


@pytest.mark.parametrize("view", ["repair", "why", "budget", "compare", "race"])
def test_a_change_on_the_way_in_is_told_on_the_page(view):
    page = start("cmyk.jpg", view=view)
    assert sum("CMYK" in alert.value for alert in (*page.success, *page.warning, *page.info)) == 1
    assert "Identical to the original." not in page.caption.values


def test_a_shrunk_picture_is_called_so_in_a_saved_file(monkeypatch):
    monkeypatch.setattr(visitors, "are_a_crowd", lambda: True)
    upload = look_at("a.png", png_bytes(noise((1000, 1440))))
    assert "shrunk to 1,200 × 833" in download.changes_to_picture(Scene(Settings(), upload, None))
    assert download.changes_to_picture(Scene(Settings(), upload, None, at_full_size=True)) == ""


def test_a_web_page_tells_of_a_change_on_the_way_in():
    assert "CMYK" in web_page.of(Scene(Settings(), look_at("a.jpg", (PICTURES / "cmyk.jpg").read_bytes()), None))


def test_a_files_name_stays_text():
    name = "</title><script>$data & ${loss}.png"
    text = web_page.of(Scene(Settings(), look_at(name, png_bytes(noise((20, 20)))), None))
    assert text.count("&lt;/title&gt;&lt;script&gt;$data &amp; ${loss}.png") == 2
    assert text.count("<script") == text.count("</script") == 2


@pytest.mark.usefixtures("empty_cache")
def test_where_no_track_can_be_made_the_button_says_why(monkeypatch):
    page, ticks = start(method="paper"), itertools.count()
    monkeypatch.setattr(turns, "seconds_worked", lambda: next(ticks) / 2)
    assert "would take over 2 seconds" in press(page, "Save as a web page").error[0].value


@pytest.mark.parametrize(
    "link", [{"view": "compare", "schemes": "exact"}, {"view": "compare", "question": "sooner"}, {"view": "budget"}]
)
def test_every_chart_has_its_legend_and_both_titles(link):
    charts = start(**link, trials=5, budget=8).get("vega_lite_chart")
    assert charts
    for chart in charts:
        lines = [layer["encoding"] for layer in json.loads(chart.proto.spec)["layer"] if "color" in layer["encoding"]]
        assert all(line["x"]["title"] and line["y"]["title"] and line["color"]["legend"] for line in lines)
