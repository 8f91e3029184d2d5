"""The punctured code, against the plain encoder and plain galois algebra."""

import numpy as np
import pytest

import codec
from codec.punctured.code import SIDE, repair_factors

COMPONENTS = np.array([1, 2, 8193])


def full_word(grid, source):
    """(components, cells, lanes), by the encoder of any 2D code."""
    generator = np.zeros((SIDE, SIDE, 4, 1), int)
    generator[0, 0, 0] = 1
    generator[:, :, 1:, 0] = repair_factors(COMPONENTS).transpose(1, 2, 0)
    message = np.pad(source, ((0, grid.cells - grid.packets), (0, 0))).reshape(grid.rows, grid.columns, 1, -1)
    word = codec.Code(generator, 8).encode(message)[: grid.rows, : grid.columns, 1:]
    return word.reshape(grid.cells, len(COMPONENTS), -1).swapaxes(0, 1)


def all_repair_places(grid):
    return (COMPONENTS[:, None] * grid.cells + np.arange(grid.cells)).ravel()


@pytest.mark.parametrize(("packets", "columns", "size"), [(1, 1, 3), (7, 3, 28), (400, 17, 100)])
def test_repair_packets_are_those_of_the_whole_codeword(packets, columns, size):
    grid = codec.SourceGrid(packets, columns)
    source = np.random.default_rng(0).integers(256, size=(packets, size), dtype=np.uint8)
    expected = full_word(grid, source).reshape(-1, size)
    assert np.array_equal(codec.repair_packets(grid, source, all_repair_places(grid)), expected)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("packets", "columns"), [(59, 3), (47, 16)])
def test_every_prefix_gives_what_row_reduction_determines(packets, columns, seed):
    grid, random, field = codec.SourceGrid(packets, columns), np.random.default_rng(seed), codec.default_code().field
    source = random.integers(256, size=(packets, 5), dtype=np.uint8)
    places = np.concatenate([np.arange(packets), all_repair_places(grid)])
    payloads = np.concatenate([source, full_word(grid, source).reshape(-1, 5)])
    identity = np.identity(packets, np.uint8)
    equations = np.concatenate([identity, full_word(grid, identity).reshape(-1, packets)])
    order, decoder = random.permutation(len(places)), codec.PuncturedDecoder(grid, 5)
    for stop in range(12, 109, 12):
        decoder.add(places[order[stop - 12 : stop]], payloads[order[stop - 12 : stop]])
        decoder.solve()
        reduced = np.array(field(equations[order[:stop]]).row_reduce())
        determined = reduced[np.count_nonzero(reduced, axis=1) == 1].any(axis=0)
        assert np.array_equal(decoder.known, determined)
        assert np.array_equal(decoder.source[determined], source[determined])
        assert decoder.lacking == packets - np.count_nonzero(reduced.any(axis=1))


def test_more_repair_packets_than_there_is_room_for():
    grid = codec.SourceGrid(60, 2)
    source = np.random.default_rng(0).integers(256, size=(60, 40), dtype=np.uint8)
    # The first 500 know only the first cell, and the last 180 are needed for the rest.
    places = np.concatenate([np.arange(10, 510) * grid.cells, all_repair_places(grid)])
    decoder = codec.PuncturedDecoder(grid, 40)
    decoder.add(places, codec.repair_packets(grid, source, places))
    decoder.solve()
    assert decoder.known.all()
    assert np.array_equal(decoder.source, source)
