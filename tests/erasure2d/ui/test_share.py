"""The link, command and program that give the same scene."""

import json
import shlex

import numpy as np
import pytest
from PIL import Image

from erasure2d.cli import main
from erasure2d.link import summary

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
        {"code": "own", "n": 4, "k": 2, "bits": 5, "loss": 45, "sample": "chart"},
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
    assert summary.verdict(names["t"]) in shown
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
