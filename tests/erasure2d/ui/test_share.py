"""The link, command and program that give the same scene."""

import json
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from erasure2d.cli import main
from erasure2d.pictures.png import png_bytes
from erasure2d.pipeline import summary
from tests.erasure2d.scenes import noise

from .script import start


@pytest.mark.medium
@pytest.mark.parametrize(
    "link",
    [
        {},
        {"code": "mdp", "field": 16, "method": "paper", "loss": 15},
        {"sample": "cat", "loss": 40, "code": "2/3", "field": 16, "seed": 5, "method": "paper", "interleave": 0},
        {"paint": "0a4040c0c0-031010", "column_burst": 9, "box_size": 20, "bursts": 2, "run_loss": 20, "tile": 4},
        {"code": "typed", "generator": "1, 0, a + z1\n0, 1, 1 + z2", "bits": 4, "loss": 10},
        {"code": "construction2", "field": 521, "loss": 50},
        {"code": "own", "n": 4, "k": 2, "taps_bits": 5, "loss": 45, "sample": "chart"},
    ],
)
def test_the_shared_command_and_program_give_the_pages_result(link, tmp_path, monkeypatch):
    page = start(**link)
    shown = (page.success or page.warning)[0].value
    page.button(key="share").click().run()
    _, command, program = (block.value for block in page.code)
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command)[1:]) == 0
    names = {}
    exec(program, names)
    assert json.loads((tmp_path / "out" / "report.json").read_text())["verdict"] == summary.verdict(names["t"])
    result = names["t"]
    assert f"{result.packets_lost:,} of {result.packets_sent:,} packets lost" in shown
    assert ("bit for bit" if result.exact else f"**{result.picture_packets['missing']:,} of ") in shown
    assert np.array_equal(Image.open(tmp_path / "out" / "restored.png"), names["t"].restored)


def test_the_cross_is_shared_as_the_2d_code_meets_it(tmp_path, monkeypatch):
    page = start(view="why", cross_rows=5, cross_columns=5, loss=30, paint="0a4040")
    link, command, program = (block.value for block in page.button(key="share").click().run().code)
    assert link == "?view=why&loss=30&cross_rows=5&cross_columns=5&paint=0a4040"
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command)[1:]) == 0
    names = {}
    exec(program, names)
    assert names["t"].picture_packets["missing"] == 127
    assert np.array_equal(Image.open(tmp_path / "out" / "restored.png"), names["t"].restored)


def words_as_the_shell_reads_them(command, folder):
    """By cmd on Windows, and else by sh."""
    (folder / "echo.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    done = subprocess.run(
        f'"{sys.executable}" echo.py {command}', shell=True, cwd=folder, capture_output=True, check=True
    )
    return json.loads(done.stdout)


@pytest.mark.parametrize(
    ("name", "in_the_command"),
    [
        *((name, name) for name in ("photo(1).png", "Tom's.png", "R&D.png", "a b;c,^d[1].png", "@~#é.png")),
        *((name, "picture.png") for name in ("100%.png", "$HOME.png", "hi!.png", "a`b.png", 'a"b.png', "“a”.png")),
        *((name, name) for name in ("Screenshot at 9.41.00\u202fAM.png", "a\u00a0b.png")),
        ("a\u202eb.png", "picture.png"),
        ("a.$png", "picture"),
    ],
)
def test_every_shell_reads_the_command_alike(name, in_the_command, tmp_path):
    page = start(code="typed", generator="1, 1 + z1^2 + z2", modulus="x^8 + x^4 + x^3 + x + 1")
    page.file_uploader(key="upload").upload(name, png_bytes(noise((16, 16)))).run()
    command = page.button(key="share").click().run().code[1].value
    words = words_as_the_shell_reads_them(command, tmp_path)
    assert words[2] == in_the_command
    assert {"1; 1 + z2 + z1^2", "GF(2^8) mod x^8 + x^4 + x^3 + x + 1"} < set(words)
    assert re.fullmatch(r"[\w ./=+-]+", re.sub(r'"[^"$%!`]*"', "", command))  # outside the quotes, nothing is syntax
    assert any(f"called {in_the_command}." in text for text in page.caption.values) == (name != in_the_command)


def test_a_column_whose_name_no_shell_can_take_is_to_be_renamed():
    page = start(view="damage").text_area(key="trace_text").set_value("time,seq $\n0.1,1\n0.2,2\n0.4,4\n").run()
    page.selectbox(key="trace_column").set_value("seq $").run().button(key="share").click().run()
    assert '--trace-column "seq _"' in page.code[1].value
    assert any("Rename it" in text for text in page.caption.values)


def test_a_file_that_is_no_picture_stays_out_of_the_command():
    page = start().file_uploader(key="upload").upload("notes.png", b"no picture").run()
    command = page.button(key="share").click().run().code[1].value
    assert "notes.png" not in command
    assert "astronaut" in command
