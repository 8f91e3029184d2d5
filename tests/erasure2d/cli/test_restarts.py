"""A folder keeps an unfinished picture's packets, takes them up again, and outlasts writes that fail."""

import errno
import functools
import os
import re
import shutil
import signal
import socket
from pathlib import Path

import numpy as np
import pytest

from erasure2d import Inbox, file_packets, load_picture, progressive_packets, sample_picture, to_packets
from erasure2d.cli import signals
from erasure2d.cli.outputs import kept_packets, picture_folder, retries
from erasure2d.cli.outputs.picture_folder import PictureFolder
from tests.erasure2d.packets.receiving import fed

from .calls import contents_of, decode, kept_in, names_in, receiving, run, wait_until
from .test_console import posix_only

CAT = sample_picture("cat")[:120, :160]
DATA = np.random.default_rng(0).bytes(60_000)
FILE = list(file_packets(DATA))  # 51 source packets
OTHER = list(file_packets(DATA[1:]))
KINDS = {"file": FILE, "budget": list(progressive_packets(CAT, 16_000, 128)), "raw": list(to_packets(CAT))}


def feed(folder, packets):
    for packet in packets:
        folder.feed(packet)
    folder.tend()


def wait(folder, clock, seconds):
    clock.now += seconds
    folder.tend()


@pytest.mark.parametrize("kind", KINDS)
def test_two_passes_add_up_over_two_runs(kind, tmp_path, capsys):
    packets, out = KINDS[kind], tmp_path / "out"
    assert decode(packets[0::3], tmp_path) == 0
    (kept,), (incomplete,) = kept_in(out), names_in(out)
    assert kept.read_bytes() == b"".join(packets[0::3])
    assert decode(OTHER, tmp_path) == 0
    assert decode([*packets[1::3], *packets[2::3]][: len(packets) // 2], tmp_path) == 0
    assert sorted(os.listdir(out)) == [incomplete.replace(".incomplete", ""), f"000002-{fed(OTHER).identity}.bin"]
    assert contents_of(out)[0] == fed(packets).content().data
    assert "with those that were kept. The loss cannot be told." in capsys.readouterr().out


def test_a_resumed_picture_replaces_its_incomplete_state_and_keeps_each_packet_once(tmp_path):
    packets, out = KINDS["raw"], tmp_path / "out"
    for part in (packets[:60], packets[30:90], packets[:3], packets[90:92]):
        assert decode([packet + b"\0" for packet in part], tmp_path) == 0
    assert kept_in(out)[0].read_bytes() == b"".join(packets[:92])
    (name,) = names_in(out)
    assert name.startswith("000001-")
    assert np.array_equal(load_picture(out / name), fed(packets[:92]).restored)


def test_packets_are_on_disk_within_five_seconds_but_a_quick_picture_needs_no_file(tmp_path, clock):
    folder = PictureFolder(tmp_path, None)
    feed(folder, [*FILE[:20], *OTHER[:20]])
    wait(folder, clock, 2.5)
    feed(folder, [*FILE[20:30], *OTHER[20:]])
    assert kept_in(tmp_path) == []
    wait(folder, clock, 1)
    assert [path.read_bytes() for path in kept_in(tmp_path)] == [b"".join(FILE[:30])]
    for packet in FILE[30:40]:  # a steady trickle does not put the next saving off
        feed(folder, [packet])
        wait(folder, clock, 1)
    assert kept_in(tmp_path)[0].read_bytes().startswith(b"".join(FILE[:36]))


def test_half_a_packet_from_a_power_cut_does_no_harm(tmp_path):
    assert decode(FILE[:20], tmp_path) == 0
    os.truncate(kept_in(tmp_path / "out")[0], 20 * 1200 - 500)
    assert decode(FILE[20:40], tmp_path) == decode(FILE[40:53], tmp_path) == 0
    assert contents_of(tmp_path / "out") == [DATA]


def test_a_picture_that_the_inbox_let_go_is_taken_up_in_the_same_run(tmp_path, monkeypatch):
    monkeypatch.setattr(picture_folder, "Inbox", functools.partial(Inbox, memory=1))
    assert decode([*FILE[:30], *OTHER[:30], *FILE[30:51], *OTHER[30:51]], tmp_path) == 0
    assert (contents_of(tmp_path / "out"), kept_in(tmp_path / "out")) == ([DATA, DATA[1:]], [])


def test_kept_packets_may_be_the_input_of_their_own_folder(tmp_path):
    assert decode(FILE[:30], tmp_path) == 0
    (tmp_path / "sent").write_bytes(b"".join(FILE[30:]))
    assert run("decode", tmp_path / "sent", tmp_path / "out" / "*.packets", "--out", tmp_path / "out") == 0
    assert contents_of(tmp_path / "out") == [DATA]


def test_past_the_limit_the_longest_silent_packets_go(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(kept_packets, "MOST_KEPT_BYTES", 45 * 1200)
    third = list(file_packets(DATA[2:]))
    for part in (FILE[:15], OTHER[:15], FILE[15:20], third[:15]):
        assert decode(part, tmp_path) == 0
        for path in kept_in(tmp_path / "out"):
            os.utime(path, (0, path.stat().st_mtime - 100))
    assert [path.name[:6] for path in kept_in(tmp_path / "out")] == ["000001", "000003"]
    assert re.search(r"000002-\w+.incomplete.packets is removed", capsys.readouterr().err)


def test_what_a_kill_left_beside_a_complete_picture_goes(tmp_path):
    assert decode(FILE[:30], tmp_path) == 0
    left = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    assert decode(FILE, tmp_path) == 0
    for path, content in left.items():
        path.write_bytes(content)
    assert decode(OTHER, tmp_path) == 0
    assert (contents_of(tmp_path / "out"), kept_in(tmp_path / "out")) == ([DATA, DATA[1:]], [])


def test_a_picture_that_was_taken_out_of_the_folder_is_written_by_a_later_run(tmp_path):
    assert decode(FILE, tmp_path) == 0
    folder = PictureFolder(tmp_path / "out", None)
    (tmp_path / "out" / names_in(tmp_path / "out")[0]).unlink()
    feed(folder, FILE)
    assert contents_of(tmp_path / "out") == [DATA]


@pytest.mark.parametrize("again", [*KINDS.values(), list(file_packets(DATA, round_number=1))], ids=[*KINDS, "round"])
def test_a_picture_that_is_sent_again_gets_one_line(again, tmp_path, clock, capsys):
    folder = PictureFolder(tmp_path, None)
    feed(folder, [packet for packets in KINDS.values() for packet in packets])
    assert "again" not in capsys.readouterr().out
    for _ in range(2):
        feed(folder, [again[0][:-1], *again[1::2], *again])
        (line,) = capsys.readouterr().out.splitlines()
        assert re.match(rf"00000\d-{fed(again).identity}\.\w+: It is being sent again", line)
        wait(folder, clock, 60)
    assert folder.summary() == "Wrote 3 complete and 0 incomplete. Damaged, foreign or unusable: 2."


@pytest.fixture
def disk(monkeypatch):
    """Set `disk.error` to a number, and every write fails with it."""
    state, sync = type("Disk", (), {"error": None}), os.fsync

    def fsync(descriptor):
        if state.error:
            raise OSError(state.error, os.strerror(state.error))
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", fsync)
    return state


def test_a_full_disk_is_told_once_and_made_up_for(tmp_path, disk, clock, capsys):
    folder = PictureFolder(tmp_path, None)
    disk.error = errno.ENOSPC
    feed(folder, [*FILE, *OTHER[:20]])
    for _ in range(4):
        wait(folder, clock, 2)
    told = capsys.readouterr()
    assert (told.out, told.err.count("No space left"), os.listdir(tmp_path)) == ("", 2, [])
    disk.error = None
    wait(folder, clock, 1.5)
    assert contents_of(tmp_path) == [DATA]
    assert [path.read_bytes() for path in kept_in(tmp_path)] == [b"".join(OTHER[:20])]
    assert "bit for bit" in capsys.readouterr().out
    assert folder.has_failed
    assert folder.summary().endswith("Writing failed for 2; still not written: 0.")


def test_a_picture_that_memory_cannot_hold_any_longer_may_come_again(tmp_path, disk, clock, monkeypatch, capsys):
    monkeypatch.setattr(retries, "_MOST_BYTES", 130_000)
    folder = PictureFolder(tmp_path, None)
    disk.error = errno.ENOSPC
    feed(folder, [*FILE, *OTHER])
    assert f"{fed(FILE).identity} is let go unwritten" in capsys.readouterr().err
    disk.error = None
    feed(folder, FILE)
    wait(folder, clock, 2)
    assert contents_of(tmp_path) == [DATA, DATA[1:]]


def test_a_simulated_viewer_on_windows_holds_only_its_own_file(tmp_path, clock, monkeypatch, capsys):
    held, packets, folder = set(), KINDS["budget"], PictureFolder(tmp_path, None)

    def refusing(method):
        def call(*paths, **options):
            if paths[-1] in held:
                raise PermissionError(errno.EACCES, "Access is denied")
            return method(*paths, **options)

        return call

    monkeypatch.setattr(Path, "replace", refusing(Path.replace))
    monkeypatch.setattr(Path, "unlink", refusing(Path.unlink))
    for part in (packets[:30], packets[30:50], packets[50:]):
        feed(folder, part)
        wait(folder, clock, 1.1)
        held.add(tmp_path / names_in(tmp_path)[0])
    assert [".incomplete" in name for name in names_in(tmp_path)] == [True, False]
    held.clear()
    wait(folder, clock, 1.1)
    assert os.listdir(tmp_path) == [f"000001-{fed(packets).identity}.png"]
    assert capsys.readouterr().err.count("Access is denied") == 1


@pytest.mark.medium
@posix_only
def test_receive_outlasts_a_folder_that_is_gone_for_a_while_and_says_so_in_its_status(tmp_path):
    out = tmp_path / "out"
    with receiving(out) as (receiver, port), socket.socket(type=socket.SOCK_DGRAM) as udp_socket:
        shutil.rmtree(out)
        out.touch()
        for packet in FILE:
            udp_socket.sendto(packet, ("127.0.0.1", port))
        assert "cannot write" in receiver.stderr.readline()
        out.unlink()
        wait_until(lambda: names_in(out))
        receiver.send_signal(signal.SIGHUP)
        assert receiver.wait(60) == 1
        assert "still not written: 0" in receiver.stdout.read()
    assert contents_of(out) == [DATA]


@posix_only
def test_simulated_ctrl_break_stops_and_a_hang_up_is_never_the_second_signal(monkeypatch):
    monkeypatch.setattr(signal, "SIGBREAK", signal.SIGUSR1, raising=False)
    heard = []
    with signals.handled(heard.append):
        signal.raise_signal(signal.SIGBREAK)
        signal.raise_signal(signal.SIGHUP)
        with pytest.raises(signals.Stopped):
            signal.raise_signal(signal.SIGTERM)
    assert heard == [signal.SIGBREAK]


@posix_only
def test_under_nohup_a_hang_up_stays_ignored():
    heard, before = [], signal.signal(signal.SIGHUP, signal.SIG_IGN)
    with signals.handled(heard.append):
        signal.raise_signal(signal.SIGHUP)
    signal.signal(signal.SIGHUP, before)
    assert heard == []


def test_the_short_passes_of_a_small_file_add_up_but_strays_of_a_large_one_are_not_kept(tmp_path):
    for packet in list(file_packets(DATA[:4000]))[:4]:
        assert decode([packet, *KINDS["raw"][:7]], tmp_path) == 0
    assert (contents_of(tmp_path / "out"), kept_in(tmp_path / "out")) == ([DATA[:4000]], [])
