"""erasure2d sweep."""

import csv

import pytest

import codec
from erasure2d.experiments.sweeps import Sweep

from .calls import run


def test_sweep_gives_the_librarys_numbers(tmp_path, monkeypatch):
    monkeypatch.setattr("erasure2d.experiments.sweeps._POINTS", 3)
    assert run("sweep", "--trials", 2, "--seed", 3, "--out", tmp_path / "sweep.csv") == 0
    sweep = Sweep(codec.default_code(), "loss", 2, True, 3)
    list(sweep.run())
    text = (tmp_path / "sweep.csv").read_text()
    assert text == sweep.csv()
    assert {row["format_version"] for row in csv.DictReader(text.splitlines())} == {"1"}


@pytest.mark.parametrize(("flags", "our_order"), [([], "interleaved"), (["--no-interleave"], "plain")])
def test_our_own_codes_follow_the_flag_and_a_column_tells_each_order(tmp_path, monkeypatch, flags, our_order):
    monkeypatch.setattr("erasure2d.experiments.sweeps._POINTS", 5)
    assert run("sweep", "--against", "burst", "--trials", 1, *flags, "--out", tmp_path / "sweep.csv") == 0
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text().splitlines()))
    assert list(rows[0])[-2:] == ["order", "other_losses"]
    for row in rows:
        assert row["order"] == (our_order if row["scheme"] in ("none", "paper", "exact", "mdp") else "interleaved")
    # A burst of 11 rows is repaired only by a code that is interleaved.
    whole = {row["scheme"]: row["whole"] == "1" for row in rows if row["x"] == "11"}
    assert whole["exact"] == whole["mdp"] == (our_order == "interleaved")
    assert whole["blocks"]
