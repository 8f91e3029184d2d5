"""The bench keeps a visitor's own work, and shows one code."""

import re
from urllib.parse import parse_qsl

import numpy as np
import pytest

import codec
from erasure2d.pipeline import limits, presets
from erasure2d.pipeline.layout import Layout
from erasure2d.ui.components.grids import symbol_grid
from erasure2d.ui.state.settings import Settings, from_link

from .script import go_to, start
from .test_paper import OWN, SUPPORT, at_the_end, grid

MINE = {**OWN, "generator": "1, 1 + z2", "grid_rows": "1", "grid_columns": "6", "flips": "0.1.0-0.2.1"}


def saved_link(page):
    return {name: "".join(value) for name, value in page.query_params.items()}


def texts(page):
    return " ".join([*page.markdown.values, *page.caption.values]).replace("\\", "")


def test_looking_at_an_example_changes_nothing_of_ones_own():
    page = start(**MINE)
    before = saved_link(page)
    page.selectbox(key="example").set_value("3").run()
    assert page.selectbox(key="degrees").value == "unknown"
    assert (page.text_area[0].disabled, page.selectbox(key="generator_field").disabled) == (True, True)
    page.selectbox(key="degrees").set_value("zero-tail").run()
    for each in (page, start(**saved_link(page))):
        next(button for button in each.button if button.label == "Back to my own generator").click().run()
        assert saved_link(each) == before


def test_the_inspector_shows_the_pages_code_in_the_benchs_notation():
    page = start(view="inspector", code="construction2")
    assert "$n = 3$" in texts(page)
    taps = re.findall(r"(?<![z^])\b\d+", start(view="paper").text_area[0].value)
    formulas = re.sub(r"_\{?\d\}?", "", next(text for text in page.markdown.values if text.startswith("$G(")))
    assert sorted(re.findall(r"\d+", formulas.partition("\n")[2])) == sorted(taps)


def test_the_field_of_random_taps_is_not_that_of_the_typed_code():
    page = start(**MINE | {"view": "inspector"}, taps_bits=4).number_input(key="taps_bits").set_value(8).run()
    assert "over GF(2⁸)" in texts(page)
    assert "over GF(2)." in texts(start(**saved_link(page) | {"view": "paper", "code": "typed"}))


@pytest.mark.parametrize(
    ("query", "settings"),
    [
        ("code=own&taps_bits=5", Settings(code="own", taps_bits=5)),
        ("code=own&bits=5&taps_bits=8", Settings(code="own", bits=5)),
        ("example=own&flips=1.1", Settings(example="own", own_flips="1.1", own_degrees="unknown")),
        ("example=own&degrees=known", Settings(example="own")),
        ("flips=0.0&own_flips=1.1", Settings(flips="0.0", own_flips="1.1")),
        ("bits=6&modulus=0x43", Settings(bits=6, modulus="0x43")),
    ],
)
def test_links_keep_their_meaning(query, settings):
    assert from_link(dict(parse_qsl(query))) == (settings, [])
    assert settings.query() == f"?{query}"


def test_a_modulus_is_shown_and_survives_share():
    page = start(**OWN | {"generator": "[1+a^7*z1 1+z2]"})
    page.text_input(key="generator_modulus").set_value("x^6 + x + 1").run()
    read = "Read as `1 + 6 z1; 1 + z2`: n = 2, k = 1, memory 1 down and 1 across, over GF(2⁶) mod x⁶ + x + 1."
    assert read in texts(page)
    assert read in texts(
        start(**dict(parse_qsl("view=paper&example=own&code=typed&modulus=x^6+x+1")), generator="1+6z1,1+z2")
    )
    link, command, program = (
        start(**saved_link(page) | {"view": "repair"}).button(key="share").click().run().code.values
    )
    exec(program, names := {})
    assert names["code"] == codec.code_from_text("1 + 6 z1, 1 + z2", "GF(64) mod x^6 + x + 1")
    assert ("modulus=" in link, "mod x^6 + x + 1" in command) == (True, True)
    assert "not irreducible" in page.text_input(key="generator_modulus").set_value("x^6 + 1").run().error[0].value
    assert not page.selectbox(key="generator_field").set_value(4).run().error


def test_a_loaded_code_is_shown_and_edited_in_its_own_field():
    field = "GF(64) mod x^6 + x + 1"
    file = codec.code_to_json(codec.code_from_text("1 + 6 z1, 1 + z2", field)).encode()
    page = start(view="inspector", example="own").file_uploader(key="code_upload").upload("code.json", file).run()
    go_to(page, "paper")
    assert (page.text_area[0].value, page.selectbox(key="generator_field").value) == ("1 + 6 z1; 1 + z2", 6)
    assert "x⁶ + x + 1" in texts(page)
    page.text_area[0].set_value("1 + a^7 z1; 1 + z1 z2").run()
    assert "`1 + 6 z1; 1 + z1 z2`" in texts(page)


def test_a_field_too_large_to_type_in_is_named_rightly():
    page = start(view="paper", example="own", code="construction1", field=presets.LARGE_FIELD)
    assert page.selectbox(key="generator_field").value == presets.LARGE_FIELD


def test_erasures_outlast_a_click_on_a_smaller_grid(monkeypatch):
    # On three columns, 0.3.0 is a place that is not sent, and 0.5.1 is outside the grid.
    page = start(**MINE | {"flips": "0.3.0-0.5.1"})

    def click_first_symbol(symbols, erased, name, keep):
        keep(symbol_grid.with_wishes(erased, [[0, True]]))

    with monkeypatch.context() as patch:
        patch.setattr(symbol_grid, "show", click_first_symbol)
        page.number_input(key="grid_columns").set_value(3).run()
    page.number_input(key="grid_columns").set_value(6).run()
    assert page.session_state["own_flips"] == "0.0.0-0.3.0-0.5.1"


@pytest.mark.parametrize("place", [{"view": "inspector"}, {"view": "repair"}])
def test_each_decoder_has_its_own_burst(place):
    page = start(**place, code="typed", generator="1, 1 + z1^16")
    page.session_state["figures"] = True
    assert re.search(r"paper's algorithm\*\* is proven.* 1 row .*exact solver\*\* .* 16 rows", texts(page.run()))


def test_repair_says_where_a_faulty_generator_is_and_points_out_no_memory():
    assert "under “The paper”" in start(code="typed", generator="1, y").error[0].value
    constants = {"code": "typed", "generator": "171, 133"}
    assert "octal taps" in start(**constants).info[0].value
    assert "octal taps" in texts(start(**constants, view="paper", example="own"))


def test_the_witnesss_message_is_shown():
    def marked(page):
        (table,) = (each.proto.body for each in page.get("html") if 'class="messages"' in each.proto.body)
        rows = [re.findall(r"<t[hd].*?>(.*?)</t", row) for row in table.split("<tr>")[1:]]
        return [(row[0], rows[0][j]) for row in rows for j, cell in enumerate(row) if "mark" in cell], len(rows) - 1

    assert marked(at_the_end(start(**OWN, flips=SUPPORT))) == ([("i = 1", "j = 1")], 4)
    far = {"grid_rows": 20, "grid_columns": 12, "flips": "15.9-15.10.0-16.9.0-16.10.1"}
    assert marked(at_the_end(start(**OWN | far))) == ([("i = 15", "j = 9")], 8)


def test_a_place_that_is_always_zero_is_marked_and_cannot_be_erased():
    page = start(**MINE | {"flips": "0.6.0"})
    assert np.argwhere(grid(page)["states"] == "unsent").tolist() == [[0, 6, 0]]
    assert "0 symbols are erased" in texts(page)
    (legend,) = (each.proto.body for each in page.get("html") if 'class="legend"' in each.proto.body)
    assert ("so not sent" in legend, "witness" in legend) == (True, False)
    assert "unsent" not in grid(page.selectbox(key="own_degrees").set_value("unknown").run())["states"]


@pytest.mark.parametrize(("flips", "has_a_star"), [("0.2.1", True), ("0.2.0", False)])
def test_a_star_under_a_green_verdict_is_explained(flips, has_a_star):
    page = at_the_end(start(**MINE | {"flips": flips}))
    assert page.success
    assert ("*" in grid(page)["texts"], "Encoding it again" in texts(page)) == (has_a_star, has_a_star)


def test_a_sparse_generator_is_not_priced_as_a_dense_one():
    def megabytes(code):
        return limits.estimate_for_a_server(Layout((68, 68), np.dtype(np.uint8), code, 1, False)).memory / 2**20

    assert megabytes(codec.code_from_text("1, 1 + z1^64 + z2^64", 8)) < 100
    assert megabytes(codec.systematic_code(2, 1, 64, 64)) > 1000
