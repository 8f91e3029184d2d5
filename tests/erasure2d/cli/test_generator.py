"""--generator, and --field by its name."""

import json

import pytest

import codec
from tests.reference import PICTURES

from .calls import run

TEXT = "1 + z1 + a^3 z2; 1 + 6 z1 z2^2"
PICTURE = PICTURES / "odd_width.bmp"


@pytest.mark.parametrize("field", ["4", "GF(16)", "GF(2^4)"])
def test_run_uses_the_typed_code(field, tmp_path):
    assert run("run", PICTURE, "--generator", TEXT, "--field", field, "--out", tmp_path) == 0
    report = json.loads((tmp_path / "report.json").read_text())
    assert codec.code_from_json(json.dumps(report["code"])) == codec.code_from_text(TEXT, 4)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "--generator", "1, z3"], "--generator: line 1, column 4"),
        (["run", "--generator", ""], "a term is missing"),
        (["run", "--field", "GF(13)"], "power of 2"),
        (["run", "--generator", TEXT, "--code", "1/2"], "not allowed with"),
        (["encode", "--generator", TEXT, "--as-file"], "--generator is for raw pixels"),
    ],
)
def test_refusals(words, message, tmp_path, capsys):
    try:
        status = run(*words, PICTURE, "--out", tmp_path / "out")
    except SystemExit as stop:
        status = stop.code
    assert status
    assert message in capsys.readouterr().err
