"""Files are written whole, and never over an input."""

import os
import shutil

from tests.reference import PICTURES

from .calls import run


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
