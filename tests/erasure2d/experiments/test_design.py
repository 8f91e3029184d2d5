"""The search for taps, on small grids."""

import numpy as np
import pytest

import codec
from channel import RandomLoss, RandomRowBursts, RowBurst, Trace
from erasure2d import TooLargeError, design_code, tolerance
from erasure2d.experiments import design

GRID = (12, 12)


@pytest.fixture(autouse=True)
def few_codes(monkeypatch):
    monkeypatch.setattr(design, "_MOST_CODES", 24)


@pytest.mark.parametrize(("n", "k", "field"), [(2, 1, 1), (3, 2, 8), (4, 2, 4), (3, 1, 16)])
def test_the_code_is_what_was_asked_for_and_decodes(n, k, field):
    code = design_code(n, k, 3, 2, field, taps=7, grid=GRID, loss=Trace(np.arange(999) % 50 < 2))
    assert (code.n, code.k, code.mu1, code.mu2, code.bits) == (n, k, 3, 2, field)
    assert code.systematic_components == tuple(range(k))
    assert np.count_nonzero(code.coefficients, axis=(0, 1, 3)).max() <= 7
    message = np.random.default_rng(0).integers(0, 2**field, (*GRID, k, 3))
    word = code.encode(message)
    erased = RandomLoss(0.15).mask(word.shape[:3])
    assert np.array_equal(codec.decode(code, word * ~erased[..., None], erased).message, message)


@pytest.mark.parametrize("method", ["exact", "paper"])
def test_a_burst_is_repaired_at_every_start(method):
    code = design_code(2, 1, 5, 2, taps=5, loss=RandomRowBursts(1, 4), grid=(24, 8), method=method, interleave=False)
    for start in range(29):
        assert codec.make_plan(code, RowBurst(start, 4).mask((29, 10, 2)), method).known.all()


def test_one_bad_start_is_enough_to_refuse():
    assert design_code(mu1=2, mu2=2, loss=RandomRowBursts(1, 2), grid=GRID, interleave=False)
    # Interleaved, these bursts fail at only a few starts.
    assert tolerance(codec.default_code(), RandomRowBursts(1, 34), trials=20).median is not None
    with pytest.raises(ValueError, match="No systematic code"):
        design_code(loss=RandomRowBursts(1, 34))


def test_the_papers_algorithm_gets_a_code_that_suits_it():
    settings = {"grid": (32, 32), "method": "paper", "interleave": False}
    found = tolerance(design_code(2, 1, 8, 8, taps=17, **settings), trials=9, **settings)
    assert found.median >= tolerance(codec.default_code(), trials=9, **settings).median + 0.05


def test_the_search_reports_as_it_goes_and_repeats_itself():
    settings = {"field": 1, "taps": 9, "grid": GRID}
    steps = list(design.search(**settings))
    shares = [step.done for step in steps]
    assert len(steps) > 50
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)
    assert steps[-1].code == design_code(**settings) != design_code(**settings, seed=1)
    first, last = (tolerance(steps[at].code, grid=GRID, trials=40).median for at in (0, -1))
    assert last > first


@pytest.mark.parametrize("loss", [RowBurst(4, 5), RandomRowBursts(1, 5), RandomLoss(0.9)])
def test_it_says_when_no_code_of_that_memory_will_do(loss):
    with pytest.raises(ValueError, match=r"No systematic code .* memory \(4, 4\)"):
        design_code(loss=loss, grid=GRID, interleave=False)


@pytest.mark.parametrize("loss", [RandomLoss(0.4), RandomRowBursts(1, 4)])
def test_it_says_when_it_finds_none(loss):
    with pytest.raises(ValueError, match="found no code"):
        design_code(3, 1 + isinstance(loss, RandomRowBursts), 12, 2, taps=1, loss=loss, grid=GRID, interleave=False)


def test_bad_arguments_are_refused_before_any_draw(monkeypatch):
    monkeypatch.delattr(design, "repairs")
    with pytest.raises(TooLargeError, match="search could take"):
        design_code(field=521)
    with pytest.raises(ValueError, match="taps"):
        design_code(taps=0)
    with pytest.raises(ValueError, match="n > k"):
        design_code(2, 2)
