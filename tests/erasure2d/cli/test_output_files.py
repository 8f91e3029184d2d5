"""Files are written whole, and never over an input."""

import errno
import os
import shutil
import sys
import types

import pytest

from erasure2d import load_picture, to_packets
from erasure2d.cli.outputs import console, files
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
        real.write_bytes(next(to_packets(load_picture(PICTURES / "one_bit.png"))))
    assert run("encode", PICTURES / "one_row.png", "--out", link) == 0
    assert link.is_symlink()
    assert real.read_bytes() == b"".join(to_packets(load_picture(PICTURES / "one_row.png")))


@posix_only
def test_a_loop_of_links_is_named(tmp_path, capsys):
    (tmp_path / "loop").symlink_to(tmp_path / "loop")
    assert run("encode", PICTURES / "one_row.png", "--out", tmp_path / "loop") == 1
    assert "loop of symbolic links" in capsys.readouterr().err


@posix_only
@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444])
def test_a_file_that_is_replaced_keeps_its_permissions(mode, tmp_path):
    (tmp_path / "sent").touch()
    (tmp_path / "sent").chmod(mode)
    assert run("encode", PICTURES / "one_row.png", "--out", tmp_path / "sent") == 0
    assert (tmp_path / "sent").stat().st_mode & 0o777 == mode
    assert (tmp_path / "sent").stat().st_size


@posix_only
def test_a_new_file_has_the_permissions_of_any_other(tmp_path):
    (tmp_path / "other").touch()
    assert run("encode", PICTURES / "one_row.png", "--out", tmp_path / "sent") == 0
    assert (tmp_path / "sent").stat().st_mode == (tmp_path / "other").stat().st_mode


def test_a_simulated_missing_drive_is_an_error(tmp_path, monkeypatch, capsys):
    (tmp_path / "sent").touch()
    with monkeypatch.context() as patch:
        patch.setattr(type(tmp_path), "exists", lambda path: path.name == "sent")
        assert run("decode", tmp_path / "sent", "--out", "Q:/pictures/") == 1
    assert "the drive of" in capsys.readouterr().err


def test_a_simulated_unlisted_error_of_windows_is_no_closed_pipe(tmp_path, monkeypatch, capsys):
    def fail(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", fail)
    monkeypatch.setattr(console, "sys", types.SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    assert run("encode", PICTURES / "one_row.png", "--out", tmp_path / "sent") == 1
    assert "cannot write" in capsys.readouterr().err


@posix_only
@pytest.mark.parametrize(("error", "status"), [(None, 0), (errno.ENOTSUP, 0), (errno.EIO, 1)])
def test_simulated_macos_is_told_to_reach_the_disk(error, status, tmp_path, monkeypatch):
    asked = []

    def fcntl(descriptor, command):
        asked.append((os.fstat(descriptor).st_size, command))
        if error:
            raise OSError(error, "refused")

    monkeypatch.setattr(files, "fcntl", types.SimpleNamespace(fcntl=fcntl, F_FULLFSYNC=51))
    assert run("encode", PICTURES / "one_row.png", "--out", tmp_path / "sent") == status
    assert asked == [(sum(map(len, to_packets(load_picture(PICTURES / "one_row.png")))), 51)]
