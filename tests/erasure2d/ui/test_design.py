"""Design, without a browser."""

import re

import numpy as np
import pytest

import channel
import codec
import erasure2d
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import from_link
from erasure2d.ui.views.design import history, taps

from .script import component_data, start


def press(page, label):
    (button,) = [button for button in page.button if button.label == label]
    assert not button.click().run().exception


def code_in_link(page):
    settings, unused = from_link(page.query_params)
    assert unused == []
    return Scene(settings, None, None).code


def taps_shown(page):
    (data,) = component_data(page, "tap_grid")
    return np.array(data["states"]).reshape(data["shape"][:2]) != ""


def figures(page):
    """A pair of the visitor's and the default code's for each figure."""
    (table,) = [each.proto.body for each in page.get("html") if "Longest burst" in each.proto.body]
    return re.findall(r"<td>([^<]*)</td><td>([^<]*)</td></tr>", table)


def test_the_figures_are_the_librarys_for_both_codes():
    page = start(view="design", code="typed", generator="1; 1 + 2 z1 + 3 z2 + 4 z1^2 z2", burst=3, position=0, tile=16)
    ours = code_in_link(page)
    for column, (code, packets, products) in enumerate([(ours, "2,145", "4"), (codec.default_code(), "2,320", "25")]):
        median = erasure2d.tolerance(code, channel.RowBurst(0, 1), (32, 32), trials=21).median
        expected = [f"{median:.0%}", f"{erasure2d.longest_burst(code, (32, 32))} rows", packets, products]
        assert [pair[column] for pair in figures(page)] == expected


def test_a_code_that_the_burst_defeats_has_no_tolerance_and_a_broken_picture():
    page = start(view="design", interleave=0, tile=16)
    assert figures(page)[0] == ("fails", "fails")
    assert "still missing" in page.warning[0].value


def test_memory_and_shapes_go_into_the_link_and_undo_takes_them_back():
    page = start(view="design", code="1/2", field=4, tile=32)
    first = dict(page.query_params)
    page.number_input(key="memory-0").set_value(6).run()
    assert taps_shown(page).tolist() == [[True] * 5] * 5 + [[False] * 5] * 2
    press(page, "L")
    code = code_in_link(page)
    assert (code.mu1, code.mu2, code.bits, code.systematic_components) == (6, 4, 4, (0,))
    assert taps_shown(page).tolist() == [[True] * 5] + [[True] + [False] * 4] * 6
    press(page, "Row")
    assert taps_shown(page).sum(axis=1).tolist() == [5, 0, 0, 0, 0, 0, 0]
    press(page, "Undo")
    assert code_in_link(page) == code
    press(page, "Undo")
    press(page, "Undo")
    assert page.query_params == first
    assert [button.disabled for button in page.button if button.label == "Undo"] == [True]


def test_the_chosen_entry_is_shown():
    page = start(view="design", code="typed", generator="1; 1 + z1; z2", tile=32)
    assert taps_shown(page).tolist() == [[True, False], [True, False]]
    page.selectbox(key="entry").set_value((2, 0)).run()
    assert taps_shown(page).tolist() == [[False, True], [False, False]]


@pytest.mark.parametrize("field", [1, 8, "GF(2^6) mod x^6 + x + 1"])
def test_a_click_changes_one_tap_and_the_link_keeps_the_field(field):
    code = codec.systematic_code(3, 2, 2, 3, field)
    for place in np.ndindex(3, 4):
        wanted = taps.of_entry(code, (2, 1))
        wanted[place] ^= True
        changed = codec.Code(taps.with_entry(code, (2, 1), wanted), code.gf)
        assert np.argwhere(changed.coefficients != code.coefficients).tolist() == [[*place, 2, 1]]
        settings, _ = from_link({name: str(value) for name, value in history.as_settings(changed).items()})
        assert Scene(settings, None, None).code == changed


def test_the_largest_square_goes_into_a_link_that_nginx_takes():
    page = start(view="design", code="typed", generator="1; 1 + z1^16 z2^16", bits=16, tile=32)
    press(page, "Square")
    assert taps.counts(code_in_link(page)).tolist() == [17 * 17]
    assert len(from_link(page.query_params)[0].query()) < 8000


def test_taps_that_no_link_holds_are_refused_and_the_code_stays():
    page = start(view="design", code="typed", generator="1; z1; 1 + z1^16 z2^16", tile=32)
    before = code_in_link(page)
    press(page, "Square")
    assert "Use fewer" in page.error[0].value
    assert code_in_link(page) == before


def test_an_unreadable_generator_is_told_whatever_is_pressed():
    page = start(view="design", code="typed", generator="1; +")
    press(page, "L")
    assert "cannot be read" in page.error[0].value


def test_the_search_finds_taps_for_the_scenes_burst_and_one_undo_takes_them_back():
    link = {"code": "typed", "generator": "1; 1 + 2 z1 + 3 z2 + 5 z1 z2 + 7 z2^2 + 9 z1 z2^2 + 0 z1^6"}
    page = start(view="design", interleave=0, burst=14, position=50, tile=32, **link)
    before = code_in_link(page)
    assert figures(page)[0][0] == "fails"
    press(page, "Find better taps")
    found = code_in_link(page)
    assert (found.mu1, found.mu2) == (6, 2)
    assert taps.counts(found).max() <= 6
    assert figures(page)[0][0].endswith("%")
    press(page, "Undo")
    assert code_in_link(page) == before


def test_a_search_that_cannot_succeed_says_why_and_can_be_begun_again():
    page = start(view="design", interleave=0, burst=40, tile=32)
    for _ in range(2):
        press(page, "Find better taps")
        assert "No systematic code" in page.info[0].value
    assert code_in_link(page) == codec.default_code()


def test_over_gf2_a_single_sum_fills_its_shape_and_several_sums_differ():
    assert taps.in_shape(codec.systematic_code(2, 1, 4, 4, 1), "Square")[:, :, 1].all()
    generator = taps.in_shape(codec.systematic_code(3, 2, 4, 4, 1), "Square")
    assert np.array_equal(generator, codec.systematic_code(3, 2, 4, 4, 1).coefficients)
