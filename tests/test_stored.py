"""What users stored with an earlier release opens whole, and keeps its meaning."""

import csv
import json
import shutil

import numpy as np
import pytest

import codec
from erasure2d import load_picture, sample_picture
from erasure2d.packets.raw.code_names import code_named
from tests.erasure2d.cli.calls import names_in, run
from tests.reference import DATA, PICTURES

STORED = DATA / "stored"


def test_a_saved_code():
    assert codec.code_from_json((STORED / "code.json").read_bytes()) == codec.construction_2()


@pytest.mark.parametrize("named", json.loads((STORED / "named_codes.json").read_text()))
def test_a_header_names_the_same_taps(named):
    code = code_named(named["family"], named["bits"], named["parameters"], given=None)
    assert code == codec.code_from_json(json.dumps(named["code"]))


def test_packets_with_a_label(tmp_path):
    assert run("decode", STORED / "labelled.packets", "--out", tmp_path / "chart.png") == 0
    assert np.array_equal(load_picture(tmp_path / "chart.png"), sample_picture("chart"))


def test_a_receivers_folder_is_completed_from_its_kept_packets(tmp_path):
    folder = shutil.copytree(STORED / "received", tmp_path / "received")
    assert run("decode", STORED / "later.bin", "--out", folder) == 0
    whole, file, on_a_budget = (folder / name for name in names_in(folder))
    assert whole.read_bytes() == (PICTURES / "odd_width.bmp").read_bytes()
    assert file.read_bytes() == (PICTURES / "grey16.png").read_bytes()
    assert np.abs(load_picture(on_a_budget).astype(int) - sample_picture("cat")).mean() < 6
    assert list(folder.glob("*incomplete*")) == []


def test_a_report(tmp_path):
    assert run("run", "--sample", "cat", "--loss", 0.45, "--burst", 5, 8, "--seed", 4, "--out", tmp_path) == 0
    stored, new = (json.loads((folder / "report.json").read_text()) for folder in (STORED, tmp_path))
    assert set(stored) <= set(new)
    for key in set(stored) - {"verdict", "decode_seconds", "picture_packets"}:
        assert new[key] == (pytest.approx(stored[key]) if key in ("damaged", "restored") else stored[key]), key
    for fate in ("arrived", "missing"):  # The two decoders may share the rest differently.
        assert new["picture_packets"][fate] == stored["picture_packets"][fate]


@pytest.mark.slow
def test_a_sweep(tmp_path):
    assert run("sweep", "--trials", 3, "--seed", 2, "--out", tmp_path / "sweep.csv") == 0
    stored, new = (
        list(csv.DictReader((folder / "sweep.csv").read_text().splitlines())) for folder in (STORED, tmp_path)
    )
    assert list(new[0])[: len(stored[0])] == list(stored[0])
    now = {(row["scheme"], row["x"]): row for row in new}
    for before in stored:
        after = now[before["scheme"], before["x"]]
        same = ["format_version", "against", "limit", "trials"]
        if before["scheme"] == "paper":  # A decoder may restore more than it did.
            assert float(after["left_lost"]) <= float(before["left_lost"])
        else:
            same += ["whole", "left_lost"]
        assert [after[column] for column in same] == [before[column] for column in same]
