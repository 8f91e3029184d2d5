"""Follow one tile, as the page words it."""

import re

import numpy as np
import pytest

import codec
from channel import RandomLoss, RowBurst
from erasure2d import sample_picture, transmit
from erasure2d.experiments.following import Packet, Term
from erasure2d.ui.views.how import tile_words

from .script import component_data, start

A, L = codec.ARRIVED, codec.LOST


def follow(picture=None, **link):
    page = start(picture, view="how", part="sent", **link)
    assert not page.error
    (way,) = (each.proto.body for each in page.get("html") if 'class="way"' in each.proto.body)
    return way, component_data(page, "tile_picker")[0], page


def table_rows(way):
    return [re.findall(r">([^<>]+)</td>", row) for row in re.findall("<tr>(.*?)</tr>", way)]


def test_it_opens_on_a_tile_that_was_lost_and_restored():
    way, picker, _ = follow()
    result = transmit(sample_picture(), RandomLoss(0.05) | RowBurst(11, 14))
    row, column = picker["picked"]
    assert result.lost_pixels[8 * row, 8 * column]
    assert "Its fate: restored" in way
    assert "GF(2⁸) mod x⁸ + x⁴ + x³ + x² + 1" in way
    assert f"<code>{' '.join(map(str, sample_picture()[8 * row, 8 * column]))}</code>" in way
    assert f"sums the {len(picker['lit']) + 1} marked tiles" in way


@pytest.mark.parametrize(
    ("picture", "link"),
    [
        *((None, {"field": bits, "loss": 2, "burst": 0}) for bits in (1, 2, 4, 8, 16)),
        (None, {"code": "7/8", "burst": 0, "at_row": 30}),
        ("grey16.png", {"code": "own", "taps_bits": 5}),
        ("grey_alpha.png", {"code": "construction2"}),
        ("one_pixel.png", {"field": 16, "burst": 0}),
    ],
)
def test_what_is_written_is_true_in_galois(picture, link):
    way, _, _ = follow(picture, **link)
    bits = link.get("taps_bits", link.get("field", 8))
    field = codec.systematic_code(2, 1, 0, 0, bits).field
    samples, stream, symbols = table_rows(way)
    stream = "".join(stream)
    depth = 16 if picture == "grey16.png" else 8
    from_samples = "".join(f"{int(each):0{depth}b}" for each in samples if each != "filling")
    assert stream == from_samples.ljust(len(stream), "0")
    whole = [int(each) for each in symbols if each != "…"]
    assert whole == [int(stream[at : at + bits], 2) for at in range(0, len(stream) - bits + 1, bits)]

    written, *solved = (re.sub("<.*?>", "", each) for each in re.findall('<p class="sum">(.*?)</p>', way))
    taps, factors = field(np.array(re.findall(r"(\d+)×(\d+)", written), int)).T
    rest = field(int(re.search(r"(\d+) \(from|$", written)[1] or 0))
    assert (factors[0], (taps * factors).sum() + rest) == (whole[0], int(written.split("= ")[-1]))
    for line in solved:
        packet, others, tap, difference, _, value = field([int(each) for each in re.findall(r"\d+", line)])
        assert (packet - others, tap, difference / tap) == (difference, taps[0], value) == (tap * value, tap, whole[0])
    assert len(solved) == ("Its fate: restored" in way and "cannot be solved" not in way)


def test_a_link_names_the_tile_and_one_past_the_edge_is_told():
    way, picker, page = follow(sample="cat", at_row=37, at_column=0)
    assert (picker["picked"], "counts as 0" in way) == ([37, 0], True)
    assert not any("nearest" in caption for caption in page.caption.values)
    _, picker, page = follow(sample="cat", at_row=38, at_column=56)
    assert picker["picked"] == [37, 56]
    assert any("only 38 × 57 tiles" in caption for caption in page.caption.values)


def test_a_large_field_shows_the_start_of_its_first_symbol():
    way, _, _ = follow(code="construction2", field=521, burst=0)
    assert table_rows(way)[2] == ["…"]


@pytest.mark.parametrize(
    ("step", "others", "has_arrived", "words", "is_solved"),
    [
        (A, [L, 3], True, "it arrived", False),
        (3, [A, A], True, "alone gives", True),
        (3, [A, 2], True, "1 other tile in its sum had been lost too. After the earlier", True),
        (3, [2, 3], True, "2 other tiles in its sum had been lost too, and earlier steps had left 1 unknown", True),
        (3, [L, L], True, "cannot be solved by itself, as 2 stay lost", False),
        (L, [A, 2], False, "No packet that holds it", False),
        (L, [L, 2], True, "could not find 1 other tile", False),
        (L, [A, 2], True, "this decoder gave up", False),
    ],
)
def test_a_packet_is_credited_only_with_what_it_can_do(step, others, has_arrived, words, is_solved):
    own, *rest = (Term((0, 0), 1, 0, 0, each) for each in (step, *others))
    plan = codec.Plan((codec.Step("exact", "eliminate", "row", 0),) * 5, None, None)
    text = tile_words.fate(own, Packet(0, has_arrived, 0, own, rest), plan, is_systematic=True)
    assert (words in text, "x = " in text) == (True, is_solved)
