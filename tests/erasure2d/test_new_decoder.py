"""One entry in codec.DECODERS is all that a new decoder needs."""

import json
from types import SimpleNamespace

import numpy as np
import pytest

import codec
from channel import RandomLoss
from erasure2d import TooLargeError, simulate, transmit
from erasure2d.pipeline import summary
from tests.erasure2d.cli.calls import run
from tests.erasure2d.scenes import ASTRONAUT
from tests.reference import PICTURES

SMALL = ASTRONAUT[:128, :128]


@pytest.fixture
def idle(monkeypatch):
    decoder = codec.Decoder("Idle", "It does nothing.", stages=(), is_complete=False, quickest="idle")
    monkeypatch.setitem(codec.DECODERS, "idle", decoder)


def test_the_records_tell_the_truth():
    assert codec.METHODS == tuple(codec.DECODERS) == ("auto", "paper", "exact")
    code = codec.default_code()
    erased = np.random.default_rng(0).random((68, 68, 2)) < 0.48
    known = {name: codec.make_plan(code, erased, name).known for name in codec.DECODERS}
    for name, decoder in codec.DECODERS.items():
        assert decoder.is_complete == known[name].all()
        assert np.array_equal(known[name], known[decoder.quickest])
    assert codec.DECODERS["auto"].quickest == "exact"


def test_decode_gives_only_what_arrived(idle):
    code = codec.default_code()
    word = code.encode(np.ones((4, 4, 1, 1), np.uint8))
    erased = np.zeros(word.shape[:3], bool)
    erased[1, 2, 0] = True
    assert np.argwhere(~codec.decode(code, word, erased, "idle").known).tolist() == [[1, 2, 0]]


def test_transmit_leaves_the_holes(idle):
    result = transmit(SMALL, RandomLoss(0.1), method="idle")
    assert not result.exact
    assert np.array_equal(result.missing_pixels, result.lost_pixels)
    assert summary.credit(result, "idle") == "No tile could be restored."


def test_simulate_reports_the_failures(idle):
    (row,) = simulate(codec.default_code(), [RandomLoss(0.1)], (16, 16), method="idle", trials=3)
    assert row.failures == 3


def test_simulate_refuses_a_code_only_if_its_line_codes_are_needed(idle):
    code = codec.systematic_code(40, 1, 39, 39)
    for method in ("idle", "auto"):
        simulate(code, [], (1, 1), method=method)
    with pytest.raises(TooLargeError, match="parity checks"):
        simulate(code, [], (1, 1), method="paper")


def test_the_command_offers_it(idle, tmp_path, capsys):
    assert run("run", PICTURES / "grey16.png", "--loss", 0.3, "--method", "idle", "--out", tmp_path) == 0
    assert not json.loads((tmp_path / "report.json").read_text())["exact"]
    assert "No tile could be restored." in capsys.readouterr().out


def test_a_new_stage_gets_the_credit(monkeypatch):
    def guess_zero(progress, _first, _rule):
        progress.message_step[progress.message_step == codec.LOST] = len(progress.steps)
        progress.steps.append(codec.Step("zero", "guess", "row", 0))

    stage = codec.Stage("guessed", "a guess", ("zero",), guess_zero)
    monkeypatch.setitem(codec.DECODERS, "guess", codec.Decoder("Guess", "It guesses.", (stage,), False, "guess"))
    result = transmit(np.zeros((1, 1), np.uint8), RandomLoss(1), method="guess")
    assert result.picture_packets == {"arrived": 0, "paper": 0, "exact": 0, "guessed": 1, "missing": 0}
    assert summary.credit(result, "guess") == "A guess restored 1 tile."


@pytest.mark.parametrize(
    ("method", "paper", "exact", "missing", "sentence"),
    [
        ("auto", 0, 0, 0, "No tile had to be restored."),
        ("auto", 0, 2, 0, "The paper's algorithm restored no tile. The exact solver restored 2 tiles."),
        ("auto", 1, 2000, 0, "The paper's algorithm restored 1 tile, and the exact solver 2,000 more."),
        ("auto", 2, 0, 0, "The paper's algorithm restored 2 tiles, and the exact solver was not needed."),
        ("auto", 2, 0, 1, "The paper's algorithm restored 2 tiles, and the exact solver could add none."),
        ("paper", 2, 0, 1, "The paper's algorithm restored 2 tiles."),
        ("exact", 0, 2, 1, "The exact solver restored 2 tiles."),
    ],
)
def test_credit_names_each_stage(method, paper, exact, missing, sentence):
    result = SimpleNamespace(picture_packets={"paper": paper, "exact": exact, "missing": missing})
    assert summary.credit(result, method) == sentence
