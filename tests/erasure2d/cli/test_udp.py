"""erasure2d send and receive, as real processes on 127.0.0.1."""

import argparse
import contextlib
import re
import signal
import socket

import numpy as np
import pytest

from erasure2d import load_picture, progressive_packets, sample_picture
from erasure2d.cli.links import udp
from erasure2d.pictures.samples import SAMPLES
from tests.erasure2d.wire.receiving import fed
from tests.reference import PICTURES

from .calls import names_in, run, started, wait_until
from .test_console import posix_only

CAT = sample_picture("cat")


@contextlib.contextmanager
def receiving(out, *flags):
    with started("receive", "--listen", "127.0.0.1:0", "--out", out, *flags) as process:
        line = process.stdout.readline()
        assert "Nothing is encrypted or authenticated" in line
        yield process, int(re.match(r"Listening on 127\.0\.0\.1:(\d+)", line)[1])


@pytest.mark.medium
@posix_only
def test_a_series_with_loss_a_late_start_and_foreign_datagrams(tmp_path):
    files = [SAMPLES["rocket"].path, PICTURES / "grey16.png"]
    with receiving(tmp_path) as (receiver, port), socket.socket(type=socket.SOCK_DGRAM) as stranger:
        for junk in (b"", b"hello", b"\xe2\xd2\2" + bytes(60), bytes(60_000)):
            stranger.sendto(junk, ("127.0.0.1", port))
        to = ("--to", f"127.0.0.1:{port}")
        with started("send", *files, *to, "--loss", "15%", "--packet-size", 300) as sender:
            assert sender.wait(120) == 0
            assert "rocket.jpg: sent" in sender.stdout.read()
        assert run("send", files[1], *to, "--raw", "--loss", 0.3) == 0
        assert run("send", "--sample", "cat", *to, "--budget", "32k", "--packet-size", 256, "--burst", 0, 64) == 0
        late = fed(list(progressive_packets(CAT, 32_768, 256))[64:]).restored
        wait_until(
            lambda: len(names := names_in(tmp_path)) == 4 and np.array_equal(load_picture(tmp_path / names[3]), late)
        )
        receiver.send_signal(signal.SIGTERM)
        assert receiver.wait(60) == 0
        lines = receiver.stdout.read().splitlines()
        stranger.setblocking(False)
        with pytest.raises(BlockingIOError):  # it never answers
            stranger.recv(1)
    names = names_in(tmp_path)
    assert [(tmp_path / name).read_bytes() for name in names[:2]] == [path.read_bytes() for path in files]
    assert np.array_equal(load_picture(tmp_path / names[2]), load_picture(files[1]))
    assert names[3].endswith(".incomplete.png")
    assert [line.split(":")[0] for line in lines[:4]] == names
    assert 10 < float(re.search(r"The loss was about ([\d.]+)%", lines[0])[1]) < 20
    assert lines[4] == "Wrote 3 complete and 1 incomplete. Damaged, foreign or unusable: 4."


@pytest.mark.medium
def test_a_sender_that_stops_in_mid_picture_and_idle(tmp_path):
    packets = list(progressive_packets(CAT, 32_768, 256))[:50]
    with receiving(tmp_path, "--idle", 2) as (receiver, port), socket.socket(type=socket.SOCK_DGRAM) as link:
        for packet in packets:
            link.sendto(packet + b"\0", ("127.0.0.1", port))
        assert receiver.wait(60) == 0
        assert "softer than the one that was sent. At least" in receiver.stdout.read()
    (name,) = names_in(tmp_path)
    assert np.array_equal(load_picture(tmp_path / name), fed(packets).restored)


def test_the_sender_keeps_to_its_rate_and_makes_no_burst_after_a_stall(clock):
    with contextlib.closing(udp.PacedSender(udp.address("127.0.0.1:5005"), 9600)) as sender:  # which sends nothing
        for _ in range(2):
            clock.now += 50
            start = clock.now
            for _ in range(11):
                sender.wait_for_turn(1200)
            assert clock.now - start == pytest.approx(10, abs=0.01)


def test_a_packet_that_the_flags_lose_takes_its_time(clock, tmp_path):
    (tmp_path / "file").write_bytes(bytes(100_000))  # in 122 packets
    start = clock.now
    assert run("send", tmp_path / "file", "--to", "127.0.0.1:5005", "--rate", 9600, "--loss", 1) == 0
    assert clock.now - start == pytest.approx(121, abs=0.1)


def test_a_port_in_use_is_one_line(tmp_path, capsys):
    with socket.socket(type=socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        assert run("receive", "--listen", taken.getsockname()[1], "--out", tmp_path / "out") == 1
    assert re.fullmatch(r"erasure2d: cannot listen on 127\.0\.0\.1:\d+: .*\n", capsys.readouterr().err)
    assert not (tmp_path / "out").exists()


def test_an_unknown_host_is_one_line(capsys, monkeypatch):
    def unknown(*_, **__):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", unknown)
    assert run("send", "--sample", "cat", "--to", "nowhere.invalid:5005") == 1
    assert capsys.readouterr().err == "erasure2d: the host 'nowhere.invalid' is unknown (Name or service not known)\n"


def test_addresses():
    assert udp.resolve(udp.address("[::1]:5005")) == (socket.AF_INET6, ("::1", 5005, 0, 0))
    assert udp.resolve(udp.address(":5005")) == (socket.AF_INET, ("127.0.0.1", 5005))
    for word in ("::1:5005", "127.0.0.1", "127.0.0.1:65536", ""):
        with pytest.raises(argparse.ArgumentTypeError, match="HOST:PORT"):
            udp.address(word)
