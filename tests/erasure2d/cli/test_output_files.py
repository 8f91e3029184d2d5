"""Files are written whole, and never over an input."""

import os
import shutil

import pytest

from erasure2d import load_picture, to_packets
from tests.reference import PICTURES

from .calls import run
from .test_console import posix_only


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


@posix_only
@pytest.mark.parametrize("exists", [False, True])
def test_a_symbolic_link_is_written_through(exists, tmp_path):
    link, real = tmp_path / "link", tmp_path / "elsewhere" / "packets"
    link.symlink_to(real)
    if exists:
        real.parent.mkdir()
        real.write_bytes(b"old")
    assert run("encode", PICTURES / "one_row.png", "--out", link) == 0
    assert link.is_symlink()
    assert real.read_bytes() == b"".join(to_packets(load_picture(PICTURES / "one_row.png")))


@posix_only
def test_a_loop_of_links_is_named(tmp_path, capsys):
    (tmp_path / "loop").symlink_to(tmp_path / "loop")
    assert run("encode", PICTURES / "one_row.png", "--out", tmp_path / "loop") == 1
    assert "loop of symbolic links" in capsys.readouterr().err
