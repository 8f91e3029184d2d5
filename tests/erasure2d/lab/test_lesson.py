"""Every sum that "How it works" shows, in plain galois algebra."""

import galois
import numpy as np

from erasure2d.lab.lesson import SIDE, Lesson

FIELD = galois.GF(256)
TILES = np.random.default_rng(0).integers(0, 256, (SIDE, SIDE), dtype=np.uint8)
LESSON = Lesson(TILES)


def test_each_repair_packet_is_the_sum_of_its_window():
    for packet in np.ndindex(LESSON.packets.shape):
        terms = LESSON.terms(packet)
        assert {term.tile for term in terms} == {
            (i, j) for i, j in np.ndindex(SIDE, SIDE) if 0 <= packet[0] - i <= 1 >= packet[1] - j >= 0
        }
        assert all(FIELD(term.factor) * FIELD(TILES[term.tile]) == term.product for term in terms)
        assert FIELD([term.product for term in terms]).sum() == LESSON.packets[packet]


def test_each_equation_uses_only_what_is_known_and_gives_the_tile():
    cases = [({tile}, LESSON.lose_tile(tile), None) for tile in np.ndindex(SIDE, SIDE)]
    cases += [({(row, j) for j in range(SIDE)}, LESSON.lose_row(row), row) for row in range(SIDE)]
    for lost, repairs, lost_row in cases:
        for repair in repairs:
            assert repair.packet[0] != lost_row
            assert not lost & {term.tile for term in repair.known}
            assert FIELD(repair.remainder) / FIELD(repair.factor) == repair.value == TILES[repair.tile]
            lost.remove(repair.tile)
        assert not lost
