"""The command."""

import csv
import json
import os
import shutil

import numpy as np
import pytest
from PIL import Image

import codec
from channel import RandomLoss
from erasure2d import load_picture, transmit
from erasure2d.cli import main
from erasure2d.lab.sweeps import Sweep

from .reference import DATA

PICTURES = DATA / "pictures"


def run(*words):
    return main([str(word) for word in words])


@pytest.mark.parametrize("name", ["exif6_portrait.jpg", "grey16.png", "grey_alpha.png", "one_pixel.png"])
@pytest.mark.parametrize("rate", [0.3, 1.0])
def test_run_writes_what_the_library_gives(name, rate, tmp_path, capsys):
    assert run("run", PICTURES / name, "--loss", rate, "--seed", 4, "--out", tmp_path / "new") == 0
    expected = transmit(load_picture(PICTURES / name), RandomLoss(rate), seed=4)
    assert sorted(os.listdir(tmp_path / "new")) == ["damaged.png", "original.png", "report.json", "restored.png"]
    for picture in ("original", "damaged", "restored"):
        assert np.array_equal(Image.open(tmp_path / "new" / f"{picture}.png"), getattr(expected, picture))
    report = json.loads((tmp_path / "new" / "report.json").read_text(), parse_constant=pytest.fail)
    assert (report["version"], report["exact"], report["packets_lost"]) == (1, rate < 1, expected.packets_lost)
    assert codec.code_from_json(json.dumps(report["code"])) == codec.default_code()
    assert report["verdict"] in capsys.readouterr().out


def test_the_large_field_says_that_it_sends_a_thumbnail(tmp_path, capsys):
    assert (
        run("run", "--sample", "cat", "--code", "construction1", "--field", 521, "--loss", 0.2, "--out", tmp_path) == 0
    )
    output = capsys.readouterr().out
    assert "thumbnail of 32 × 21" in output
    assert "bit for bit" in output


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([PICTURES / "empty.png"], "empty"),
        ([PICTURES / "truncated.jpg"], "truncated"),
        (["absent.png"], "cannot read"),
        (["--sample", "cat", "--loss", "30"], "from 0 to 1"),
        (["--sample", "cat", "--loss", "30%"], "a number such as"),
        (["--sample", "cat", "--burst", "1", "2.5"], "whole number"),
        (["--sample", "cat", "--tile", "0"], "tile"),
        (["--sample", "cat", "--seed", "-1"], "seed"),
        (["--sample", "cat", "--field", "0"], "N from 1"),
        (["--sample", "cat", "--paint", "xyz"], "strokes"),
        (["--sample", "cat", "--code", "construction2", "--field", "4"], "property (1)"),
        (["--sample", "cat", "--code-file", PICTURES / "drawing.svg"], "JSON"),
    ],
)
def test_errors_are_one_line_and_write_nothing(words, cause, tmp_path, capsys):
    assert run("run", *words, "--out", tmp_path / "out") == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not (tmp_path / "out").exists()


def test_a_decoder_in_c_adds_no_line_of_its_own(tmp_path, capfd):
    path = tmp_path / "broken.tif"
    Image.open(PICTURES / "odd_width.bmp").save(path, compression="tiff_lzw")
    path.write_bytes(path.read_bytes()[:20] + b"\xff" * 50 + path.read_bytes()[70:])
    assert run("run", path, "--out", tmp_path) == 1
    (line,) = capfd.readouterr().err.splitlines()
    assert "damaged" in line


def test_the_input_is_never_overwritten(tmp_path, capsys):
    source = shutil.copy(PICTURES / "one_row.png", tmp_path / "restored.png")
    assert run("run", source, "--out", tmp_path / "sub" / "..") == 1
    assert run("run", source, "--out", tmp_path) == 1
    assert "overwritten" in capsys.readouterr().err
    assert source.read_bytes() == (PICTURES / "one_row.png").read_bytes()
    assert os.listdir(tmp_path) == ["restored.png"]


def test_a_full_disk_leaves_the_old_files_whole(tmp_path, monkeypatch):
    assert run("run", PICTURES / "one_row.png", "--out", tmp_path) == 0
    before, calls = {path: path.read_bytes() for path in tmp_path.iterdir()}, []

    def fail_on_the_third(_):
        calls.append(1)
        if len(calls) == 3:
            raise OSError("No space left on device")

    monkeypatch.setattr(os, "fsync", fail_on_the_third)
    assert run("run", PICTURES / "one_bit.png", "--out", tmp_path) == 1
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_sweep_gives_the_librarys_numbers(tmp_path):
    assert run("sweep", "--trials", 2, "--seed", 3, "--out", tmp_path / "sweep.csv") == 0
    sweep = Sweep(codec.default_code(), "loss", 2, True, 3)
    list(sweep.run())
    text = (tmp_path / "sweep.csv").read_text()
    assert text == sweep.csv()
    assert {row["format_version"] for row in csv.DictReader(text.splitlines())} == {"1"}


def test_paper_flags_the_false_claims_and_no_other(capsys):
    assert run("paper") == 0
    lines = capsys.readouterr().out.splitlines()
    assert sum(line.endswith(": holds") for line in lines) == 14
    assert [line.removesuffix(": DOES NOT HOLD") for line in lines if line.endswith("NOT HOLD")] == [
        "Example 3, with degrees unknown",
        "Construction 2, n=3, k=1, mu=(1,3): property (2)",
        "Construction 2: property (3)",
        "Remark after the square theorem, (3,1,1)",
        "Burst theorem as printed, (2,1,2)",
    ]
