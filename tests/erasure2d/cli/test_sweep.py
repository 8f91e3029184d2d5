"""erasure2d sweep."""

import csv

import codec
from erasure2d.lab.sweeps import Sweep

from .calls import run


def test_sweep_gives_the_librarys_numbers(tmp_path, monkeypatch):
    monkeypatch.setattr("erasure2d.lab.sweeps._POINTS", 3)
    assert run("sweep", "--trials", 2, "--seed", 3, "--out", tmp_path / "sweep.csv") == 0
    sweep = Sweep(codec.default_code(), "loss", 2, True, 3)
    list(sweep.run())
    text = (tmp_path / "sweep.csv").read_text()
    assert text == sweep.csv()
    assert {row["format_version"] for row in csv.DictReader(text.splitlines())} == {"1"}
