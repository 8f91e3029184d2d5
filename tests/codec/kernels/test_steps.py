"""Long work gives way, and its results do not depend on where."""

import contextlib
import itertools

import numpy as np
import pytest

import codec
from codec.algebra import matrices, minors
from codec.kernels import steps

CODE = codec.default_code()
RANDOM = np.random.default_rng(1)
MESSAGE = RANDOM.integers(256, size=(20, 20, 1, 70), dtype=np.uint8)
ERASED = RANDOM.random((24, 24, 2)) < np.linspace(0.3, 0.9, 24)[:, None, None]  # some rows stay lost
ARRIVALS = np.where(ERASED, codec.NEVER, RANDOM.integers(100, size=ERASED.shape))
MATRIX = RANDOM.integers(256, size=(30, 40), dtype=np.uint16)


class Ended(BaseException):
    pass


@contextlib.contextmanager
def between_steps(function):
    token = codec.between_steps.set(function)
    try:
        yield
    finally:
        codec.between_steps.reset(token)


def calls_and_result(work):
    calls = itertools.count()
    with between_steps(lambda: next(calls)):
        result = work()
    return next(calls), result


def ending_after(count):
    calls = itertools.count()

    def end():
        if next(calls) >= count:
            raise Ended

    return between_steps(end)


def decoded(method):
    result = codec.decode(CODE, CODE.encode(MESSAGE) * ~ERASED[..., None], ERASED, method)
    assert np.array_equal(result.message, MESSAGE * result.known[..., None])
    return result.plan.message_step


WORK = {
    "encode": lambda: CODE.encode(MESSAGE),
    "plan": lambda: codec.make_plan(CODE, ERASED, "exact").message_step,
    "exact": lambda: decoded("exact"),
    "paper": lambda: decoded("paper"),
    "times": lambda: codec.message_times(CODE, ARRIVALS),
    "row_reduce": lambda: matrices.row_reduce(CODE.gf, MATRIX)[0],
}


@pytest.mark.parametrize("name", WORK)
@pytest.mark.parametrize("step_work", [1, 100_000])
def test_short_steps_give_the_same_result(name, step_work, monkeypatch):
    WORK[name]()  # fills the caches
    few, expected = calls_and_result(WORK[name])
    monkeypatch.setattr(steps, "STEP_WORK", step_work)
    many, result = calls_and_result(WORK[name])
    assert many > few > 0
    assert np.array_equal(result, expected)


def test_steps_cover_all_items_once():
    third = steps.STEP_WORK // 3
    assert calls_and_result(lambda: list(steps.in_steps(7, third))) == (3, [(0, 3), (3, 6), (6, 7)])
    assert list(steps.in_steps(2, 2 * steps.STEP_WORK)) == [(0, 1), (1, 2)]
    assert list(steps.in_steps(0, 0)) == [(0, 0)]


def test_the_papers_algorithm_gives_way_for_each_line():
    erased = np.zeros((24, 24, 2), bool)
    erased[range(20), range(20), 0] = True
    codec.make_plan(CODE, erased, "paper")
    calls, _ = calls_and_result(lambda: codec.make_plan(CODE, erased, "paper"))
    assert calls >= 20


def test_a_search_gives_way_for_each_batch(monkeypatch):
    monkeypatch.setattr(minors, "_BATCH", 1)
    ones = np.ones((1, 9), np.uint16)
    assert calls_and_result(lambda: minors.has_zero_minor(CODE.gf, ones, [0], [8])) == (9, False)


def test_a_large_field_gives_way_within_its_kernels():
    code = codec.systematic_code(2, 1, 1, 1, field=521)
    calls, _ = calls_and_result(lambda: code.encode(np.ones((2, 2, 1, 1), int)))
    assert calls == len(code.taps.factors)
    calls, rank = calls_and_result(lambda: matrices.rank(code.gf, np.array([[1, 2], [3, 4]], object)))
    assert (calls, rank) == (1 + 2 + 2, 2)  # the step, two inverses and two rows


def test_the_inspectors_search_can_be_ended():
    code = codec.code_from_text("1, (1+z1)^63 (1+z2)^63, (1+z1+z2)^63", 8)
    with ending_after(100), pytest.raises(Ended):
        codec.guarantees(code)


def test_an_ended_search_leaves_no_wrong_distance_behind():
    generator = codec.line_code(codec.mdp_code(), "row").coefficients
    line = codec.Code1D(generator, 8)
    for count in itertools.count():
        with ending_after(count), contextlib.suppress(Ended):
            line.column_distance(4)
            break
    assert count > 1
    assert [line.column_distance(j) for j in range(5)] == [2, 3, 4, 5, 6]
