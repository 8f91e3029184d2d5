"""Every number of a tile's way, computed again with galois."""

import numpy as np
import pytest

import codec
from channel import RandomLoss, Trace
from erasure2d import to_symbols
from erasure2d.experiments.following import Way, first_symbols, first_tile, sum_of
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.steps import lay_out
from tests.erasure2d.pipeline.test_symbols import random_picture

CASES = {
    "default": ((19, 21, 3), np.uint8, codec.default_code()),
    "k = 3, grey": ((13, 15), np.uint8, codec.systematic_code(4, 3, 2, 1, 4)),
    "GF(2), alpha": ((9, 9, 2), np.uint8, codec.systematic_code(2, 1, 2, 2, 1)),
    "16 bits": ((7, 9, 4), np.uint16, codec.systematic_code(3, 1, 1, 2, 16)),
    "not systematic": ((9, 11), np.uint16, codec.construction_2(field=8)),
    "one row": ((1, 9, 3), np.uint8, codec.systematic_code(2, 1, 1, 1, 8)),
}


def ways(case, loss, interleave=True, method="auto"):
    shape, dtype, code = case
    picture = random_picture(shape, dtype)
    encoded = EncodedPicture(*lay_out(picture, code, 2, interleave))
    grid, message = encoded.send(loss, method, 1).grid, first_symbols(encoded)
    return picture, encoded, grid, [Way(encoded, message, grid, tile) for tile in np.ndindex(encoded.layout.tiles)]


@pytest.mark.parametrize("interleave", [True, False])
@pytest.mark.parametrize("name", CASES)
def test_every_tile(name, interleave):
    picture, encoded, grid, all_ways = ways(CASES[name], RandomLoss(0.3), interleave)
    layout, code = encoded.layout, encoded.layout.code
    field, tiles = code.field, to_symbols(picture, code, 2).reshape(layout.tiles[0], -1, layout.lanes)
    in_time = layout.to_sending_order(encoded.word)[layout.sent]
    for way in all_ways:
        assert np.array_equal(to_symbols(way.pixels, code, 2)[0, 0, 0], tiles[way.tile])
        assert way.symbols == tiles[way.tile][: 48 // code.bits].tolist()
        assert way.step == grid.tile_steps[way.tile]
        packet = way.packet()
        terms = [packet.own, *packet.others]
        assert packet.own.tile == way.tile
        assert [(term.symbol, term.step) for term in terms] == [
            (tiles[term.tile][0], grid.tile_steps[term.tile]) for term in terms
        ]
        taps = field([term.tap for term in terms])
        assert (taps * field([term.symbol for term in terms])).tolist() == [term.product for term in terms]
        whole_packet = (taps[:, None] * field([tiles[term.tile] for term in terms])).sum(axis=0)
        assert whole_packet.tolist() == in_time[packet.number].tolist()
        assert (packet.symbol, packet.has_arrived) == (whole_packet[0], not grid.lost[layout.sent][packet.number])
        assert field(packet.symbol ^ sum_of(packet.others)) / taps[0] == packet.own.symbol


def test_a_packet_that_suffices_is_shown_if_there_is_one_and_else_one_that_arrived():
    _, encoded, grid, all_ways = ways(CASES["default"], RandomLoss(0.2), interleave=False)
    erased, steps = encoded.layout.to_code_order(grid.lost), grid.tile_steps
    seen = set()
    for way in (way for way in all_ways if way.step >= 0):
        windows = [
            steps[max(0, i - 4) : i + 1, max(0, j - 4) : j + 1] for i, j, _ in way.holders() if not erased[i, j, 1]
        ]
        fewest = min(np.count_nonzero(window >= way.step) - 1 for window in windows)
        assert (way.packet().has_arrived, len(way.packet().still_unknown)) == (True, fewest)
        seen.add(fewest > 0)
    assert seen == {False, True}


def test_interleaving_scatters_the_tiles_of_a_sum():
    def rows_in_the_sum(interleave):
        *_, all_ways = ways(((64, 64), np.uint8, codec.default_code()), RandomLoss(0), interleave)
        packet = all_ways[16 * 32 + 16].packet()
        assert len(packet.others) == 24
        return np.ptp([term.tile[0] for term in packet.others]) + 1

    assert rows_in_the_sum(False) == 5 < 20 < rows_in_the_sum(True)


@pytest.mark.parametrize(("rate", "fate"), [(0, codec.ARRIVED), (0.2, 0), (1, codec.LOST)])
def test_it_opens_on_a_restored_tile_if_there_is_one(rate, fate):
    _, _, grid, _ = ways(CASES["default"], RandomLoss(rate))
    assert min(grid.tile_steps[first_tile(grid)], 0) == fate
    assert rate == 0.2 or first_tile(grid) == (5, 5)


def test_a_tile_that_is_in_no_sum_has_no_packet():
    *_, all_ways = ways(((2, 4), np.uint8, codec.code_from_text("1, 0; 0, 1; 1 + z2, 0", 8)), Trace([0]))
    assert [way.packet() is None for way in all_ways] == [False, True]
