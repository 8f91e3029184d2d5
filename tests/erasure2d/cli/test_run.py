"""erasure2d run."""

import json
import os

import numpy as np
import pytest
from PIL import Image

import codec
from channel import RandomLoss
from erasure2d import load_picture, sample_picture, thumbnail, transmit
from tests.reference import PICTURES

from .calls import run


@pytest.mark.parametrize("name", ["exif6_portrait.jpg", "grey16.png", "grey_alpha.png", "one_pixel.png"])
@pytest.mark.parametrize("rate", [0.3, 1.0])
def test_run_writes_what_the_library_gives(name, rate, tmp_path, capsys):
    assert run("run", PICTURES / name, "--loss", rate, "--seed", 4, "--out", tmp_path / "new") == 0
    expected = transmit(load_picture(PICTURES / name), RandomLoss(rate), seed=4)
    assert sorted(os.listdir(tmp_path / "new")) == [
        "damaged.png",
        "figure.png",
        "original.png",
        "report.json",
        "restored.png",
    ]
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
        (["--sample", "cat", "--loss", "thirty%"], "a number such as"),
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


def test_rates_may_be_percentages(tmp_path):
    assert (
        run("run", PICTURES / "one_row.png", "--loss", "30%", "--gilbert-elliott", "2.9 %", 4, "--out", tmp_path) == 0
    )
    loss = json.loads((tmp_path / "report.json").read_text())["settings"]["loss"]
    assert loss == "RandomLoss(rate=0.3) | GilbertElliott(rate=0.029, burst=4.0)"


@pytest.mark.parametrize("form", [["--raw"], ["--budget", "64k"]])
def test_shrink_sends_the_thumbnail(form, tmp_path):
    assert run("encode", "--sample", "cat", "--shrink", 40, *form, "--out", tmp_path / "packets") == 0
    assert run("decode", tmp_path / "packets", "--out", tmp_path / "cat.png") == 0
    assert np.array_equal(load_picture(tmp_path / "cat.png"), thumbnail(sample_picture("cat"), 40))


def test_shrink_is_refused_for_a_file_and_below_one_pixel(capsys):
    assert run("send", "--sample", "cat", "--shrink", 40, "--to", "127.0.0.1:9") == 1
    with pytest.raises(SystemExit):
        run("run", "--sample", "cat", "--shrink", 0)
    first, second = capsys.readouterr().err.splitlines()
    assert ("needs --budget or --raw" in first, "give pixels, 1 or more" in second) == (True, True)
