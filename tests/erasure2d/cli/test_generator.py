"""--generator, and --field by its name."""

import json

import numpy as np
import pytest

import codec
from erasure2d import load_picture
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
        (["run", "--field", "GF(64) mod x^6 + 1"], "not irreducible"),
        (["run", "--field", "GF(256) mod 0x11B", "--code", "mdp"], "not in GF(2^8) modulo 0x11b"),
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


@pytest.mark.parametrize("words", [["run", PICTURE], ["encode", PICTURE], ["sweep", "--trials", "1"]])
def test_it_says_what_it_has_read(words, tmp_path, capsys):
    assert run(*words, "--generator", "[171 133]", "--out", tmp_path / "out") == 0
    told = "".join(capsys.readouterr())
    assert "n = 2, k = 1, memory 0 down and 0 across, over GF(2^8) mod x^8 + x^4 + x^3 + x^2 + 1." in told
    assert "n x k: 171; 133" in told
    assert "write: 1 + z2 + z2^2 + z2^3 + z2^6, 1 + z2^2 + z2^3 + z2^5 + z2^6" in told


def test_a_modulus_survives_the_report_and_packets(tmp_path, capsys):
    field = "GF(64) mod x^6 + x + 1"
    code = codec.systematic_code(2, 1, 4, 4, field)
    saved, packets, restored = (tmp_path / name for name in ("code.json", "packets", "restored.png"))
    assert run("run", PICTURE, "--field", field, "--out", tmp_path) == 0
    saved.write_text(json.dumps(json.loads((tmp_path / "report.json").read_text())["code"]))
    assert codec.code_from_json(saved.read_text()) == code != codec.systematic_code(2, 1, 4, 4, 6)
    assert run("encode", PICTURE, "--field", field, "--loss", "0.2", "--out", packets) == 0
    assert run("decode", packets, "--out", restored) != 0
    assert "give the sender's code" in capsys.readouterr().err
    assert run("decode", packets, "--code-file", saved, "--out", restored) == 0
    assert np.array_equal(load_picture(restored), load_picture(PICTURE))
