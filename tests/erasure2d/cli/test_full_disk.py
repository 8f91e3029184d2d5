"""A receiver's folder on a disk that fills up, and after a kill or a power cut."""

import errno
import os
import shutil
import stat
import types

import numpy as np
import pytest

from erasure2d import file_packets
from erasure2d.cli.outputs import files
from erasure2d.cli.outputs.picture_folder import PictureFolder

from .calls import contents_of, decode, kept_in, names_in
from .test_console import posix_only

DATA = np.random.default_rng(0).bytes(428_000)
FILE = list(file_packets(DATA))  # 363 source packets


@pytest.fixture
def disk(monkeypatch, tmp_path):
    """The folder `disk.out` has room for `disk.size` bytes. Past them, writing raises `disk.error`."""
    state = types.SimpleNamespace(out=tmp_path / "out", size=2**20, error=errno.ENOSPC)

    def free():
        return state.size - sum(os.stat(path).st_size for path in state.out.iterdir())

    def fsync(_):
        if free() < 0:
            raise OSError(state.error, "refused")

    monkeypatch.setattr(os, "fsync", fsync)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: types.SimpleNamespace(free=free()))
    return state


def all_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_preview_makes_room_for_the_complete_file(disk, tmp_path, capsys):
    assert decode(FILE[:250], tmp_path) == decode(FILE[250:], tmp_path) == 0
    assert (contents_of(disk.out), kept_in(disk.out), capsys.readouterr().err) == ([DATA], [], "")


def test_the_preview_makes_room_for_a_better_one(disk, tmp_path):
    assert decode(FILE[:250], tmp_path) == 0
    (before,) = contents_of(disk.out)
    assert decode(FILE[250:300], tmp_path) == 0
    (after,) = contents_of(disk.out)
    assert after.count(0) < before.count(0)


def test_the_preview_makes_room_for_packets_and_those_never_go_before_the_file_is_there(disk, tmp_path, capsys):
    disk.size = 700_000
    assert decode(FILE[:200], tmp_path) == 0
    assert decode(FILE[200:300], tmp_path) == 1
    told = capsys.readouterr()
    assert "incomplete.bin is removed, as the disk needs its room" in told.err
    assert "Wrote 0 complete and 0 incomplete. Writing failed for 1; still not written: 1." in told.out
    assert decode(FILE[300:363], tmp_path) == 1
    assert list(all_of(disk.out).values()) == [b"".join(FILE[:363])]
    disk.size = 900_000
    assert decode(FILE[-1:], tmp_path) == 0
    assert list(all_of(disk.out).values()) == [DATA]


def test_a_preview_that_has_made_room_is_missed_in_the_same_run(disk, clock):
    disk.size, folder = 700_000, PictureFolder(disk.out, None)
    for part in (FILE[:200], FILE[363:400]):  # these repair packets add nothing to the preview
        for packet in part:
            folder.feed(packet)
        clock.now += 11
        folder.tend()
    assert (names_in(disk.out), folder.has_failed) == ([], True)
    disk.size = 2**20
    folder.finish()
    assert len(names_in(disk.out)) == 1


@pytest.mark.parametrize(("size", "error"), [(200_000, errno.ENOSPC), (700_000, errno.EIO)])
def test_nothing_goes_if_its_room_would_not_help_and_a_failed_append_is_cut_back(size, error, disk, tmp_path):
    assert decode(FILE[:200], tmp_path) == 0
    before = all_of(disk.out)
    disk.size, disk.error = size, error
    assert decode(FILE[200:], tmp_path) == 1
    assert all_of(disk.out) == before


def test_a_preview_without_its_packets_goes_only_for_the_complete_file(disk, tmp_path):
    assert decode(FILE[:200], tmp_path) == 0
    kept_in(disk.out)[0].unlink()
    disk.size, before = 450_000, all_of(disk.out)
    assert decode(FILE[100:350], tmp_path) == 1
    assert all_of(disk.out) == before
    assert decode(FILE, tmp_path) == 0
    assert list(all_of(disk.out).values()) == [DATA]


def test_our_drafts_that_a_kill_has_left_go_at_the_next_start(tmp_path, monkeypatch):
    with monkeypatch.context() as killed:
        killed.setattr(type(tmp_path), "replace", lambda *_: None)
        killed.setattr(type(tmp_path), "unlink", lambda *_: None)
        files.write_files({tmp_path / "a.png": DATA})
    assert len(os.listdir(tmp_path)) == 1
    foreign = [".movie.part", f".{'a' * 32}.part.txt", f"{'a' * 32}.part"]
    for name in foreign:
        (tmp_path / name).touch()
    PictureFolder(tmp_path, None)
    assert set(os.listdir(tmp_path)) == set(foreign)


@posix_only
def test_the_complete_files_name_is_on_disk_before_its_packets_go(tmp_path, monkeypatch):
    assert decode(FILE[:200], tmp_path) == 0
    synced = []

    def fsync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            synced.append((DATA in contents_of(tmp_path / "out"), len(kept_in(tmp_path / "out"))))

    monkeypatch.setattr(os, "fsync", fsync)
    assert decode(FILE[200:], tmp_path) == 0
    assert (True, 1) in synced


def test_numbers_go_on_from_the_highest(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / f"000041-{'a' * 12}.png").touch()
    assert decode(file_packets(b"next"), tmp_path) == 0
    assert [name[:6] for name in names_in(tmp_path / "out")] == ["000041", "000042"]
