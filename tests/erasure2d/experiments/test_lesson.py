"""Every sum that the lesson shows, read back from its words and worked in plain numbers or in galois."""

import hashlib
import re

import galois
import numpy as np
import pytest

import codec
from erasure2d.experiments.lesson import SIDE, FieldLesson, Lesson, drawn_tiles
from erasure2d.ui.views.how import lesson as view
from erasure2d.ui.views.how import steps
from erasure2d.ui.views.how.steps import PACKETS, TILES

DIGITS = np.random.default_rng(0).integers(1, 10, (SIDE, SIDE), dtype=np.uint8)
PLACES = list(np.ndindex(SIDE, SIDE))
TERM = r"(?:[A-Da-e]\d|\d+)"
SIDE_OF_EQUATION = rf"\(?{TERM}(?:\)? [+−⊕×/] {TERM})*"


def equations_in(text, number, names):
    """The value of each side, for each chain of equalities."""
    plain = text.replace("*", "").replace("  \n= ", " = ")
    for chain in re.findall(rf"{SIDE_OF_EQUATION}(?: = {SIDE_OF_EQUATION})+", plain):
        python = re.sub(r"\b\d+", r"number(\g<0>)", chain).translate(str.maketrans("−⊕×", "-+*"))
        yield [int(eval(side, {"number": number, **names})) for side in python.split(" = ")]


@pytest.mark.parametrize("kind", [Lesson, FieldLesson])
def test_every_equation_holds_for_the_numbers_in_the_grids(kind):
    lesson, number = kind(DIGITS), galois.GF(256) if kind.is_weighted else int
    grids = {TILES: lesson.tiles, PACKETS: lesson.packets}
    names = {
        steps.name(g, place): number(int(grid[place])) for g, grid in grids.items() for place in np.ndindex(grid.shape)
    }
    shown = [steps.look_at_packet(lesson, packet) for packet in np.ndindex(lesson.packets.shape)]
    shown += [lose(lesson, tile) for lose in (steps.lose_tile, steps.lose_row, steps.lose_pair) for tile in PLACES]
    for step in shown:
        text = f"{step.text}\n\n{step.answer}"
        chains = list(equations_in(text, number, names))
        assert sum(len(sides) - 1 for sides in chains) == text.count("=") > 0, text
        assert all(len(set(sides)) == 1 for sides in chains), text


def test_a_lost_tile_is_worked_out_with_every_subtraction():
    lesson = Lesson(np.arange(16).reshape(4, 4) % 9 + 1)
    assert steps.lose_tile(lesson, (1, 1)).answer.split("  \n") == [
        "b2 = A1 + B1 + A2 + B2 = 14",
        "Take away A1: 14 − 1 = 13",
        "Take away B1: 13 − 2 = 11",
        "Take away A2: 11 − 5 = 6",
        "So B2 = **6**",
    ]


@pytest.mark.parametrize("kind", [Lesson, FieldLesson])
def test_no_lost_tile_or_packet_is_used(kind):
    for tile in PLACES:
        for lose in (steps.lose_tile, steps.lose_row, steps.lose_pair):
            lesson = kind(DIGITS.copy())
            step = lose(lesson, tile)
            for (grid, place), state in step.states.items():
                if state == "lost":
                    (lesson.tiles if grid == TILES else lesson.packets)[place] = 0
            assert lose(lesson, tile) == step


def test_plain_sums_are_stuck_where_weights_and_the_real_decoder_are_not():
    code = codec.systematic_code(2, 1, 1, 1)
    word = code.encode(DIGITS[..., None, None])
    assert np.array_equal(word[:, :, 1, 0], FieldLesson(DIGITS).packets)
    for tile in PLACES:
        assert "stuck" in steps.lose_pair(Lesson(DIGITS), tile).answer
        step, erased = steps.lose_pair(FieldLesson(DIGITS), tile), np.zeros(word.shape[:3], bool)
        for (grid, place), state in step.states.items():
            erased[(*place, grid)] = state == "lost"
        decoded = codec.decode(code, word * ~erased[..., None], erased).message[:, :, 0, 0]
        assert erased.sum() == 6
        assert re.findall(r"\*\*(\d+)\*\*", step.answer) == [str(value) for value in decoded[erased[:4, :4, 0]][::-1]]


def test_the_rules_of_the_field_are_stated_rightly():
    field = galois.GF(256)
    assert "189 × 2 = 378 ⊕ 285 = 103, so 189 × 3 = 103 ⊕ 189 = 218" in view._WHY
    assert (field(189) * field(2), 378 ^ 285, field(189) * field(3), field(218) / field(189)) == (103, 103, 218, 3)


def test_a_lost_row_takes_all_its_tiles_and_repair_packets():
    lost = [square for square, state in steps.lose_row(Lesson(DIGITS), (2, 0)).states.items() if state == "lost"]
    assert sorted(steps.name(*square) for square in lost) == ["A3", "B3", "C3", "D3", "a3", "b3", "c3", "d3", "e3"]


def test_a_weighted_sum_shows_its_products():
    assert (
        "= 189 × 1 ⊕ 6 × 1 ⊕ 248 × 1 ⊕ 25 × 1  \n= 189 ⊕ 6 ⊕ 248 ⊕ 25 = **90**"
        in steps.look_at_packet(FieldLesson(np.ones((4, 4), np.uint8)), (1, 1)).text
    )


def test_the_last_step_names_the_lost_packets_and_works_out_all_four_products():
    text, _, answer = steps.lose_pair(FieldLesson(DIGITS), (1, 1))
    assert "and so are the repair packets b2, d2, b3 and d3.** Only c2 and c3 still" in text
    assert re.search(r"\n\(\d+ ⊕ \d+\) × C2 = \d+ ⊕ \d+  \n", answer)


@pytest.mark.parametrize("kind", [Lesson, FieldLesson])
def test_no_sum_says_its_result_twice(kind):
    for packet in np.ndindex(5, 5):
        assert not re.search(r"= (\d+) = \*\*\1\*", steps.look_at_packet(kind(DIGITS), packet).text)


def test_a_number_gives_the_same_tiles_for_good_and_another_gives_others():
    stream = hashlib.shake_128(b"lesson 7").digest(16)
    assert drawn_tiles(7).ravel().tolist() == [1 + byte % 9 for byte in stream]
    assert len({drawn_tiles(number).tobytes() for number in range(1, 200)}) == 199
