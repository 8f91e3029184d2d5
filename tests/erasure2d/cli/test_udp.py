"""erasure2d send and receive, as real processes on 127.0.0.1."""

import argparse
import contextlib
import errno
import itertools
import re
import signal
import socket
import time

import numpy as np
import pytest

from erasure2d import file_packets, load_picture, progressive_packets, sample_picture, to_packets
from erasure2d.cli.transports import addresses, udp
from erasure2d.cli.transports.udp_sender import PacedSender
from erasure2d.packets.captures import CutCheck
from erasure2d.pictures.samples import SAMPLES
from tests.erasure2d.packets.receiving import fed
from tests.reference import PICTURES

from .calls import names_in, receiving, run, started, wait_until
from .test_console import posix_only

CAT = sample_picture("cat")


@pytest.mark.medium
@posix_only
def test_a_series_with_loss_a_late_start_and_foreign_datagrams(tmp_path):
    files = [SAMPLES["rocket"].path, PICTURES / "grey16.png"]
    with receiving(tmp_path) as (receiver, port), socket.socket(type=socket.SOCK_DGRAM) as stranger:
        stranger.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 2**17)  # or macOS refuses the longest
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


@pytest.mark.slow
def test_a_sender_that_stops_in_mid_picture_and_idle(tmp_path):
    packets = list(progressive_packets(CAT, 32_768, 256))[:50]
    with receiving(tmp_path, "--idle", 2) as (receiver, port), socket.socket(type=socket.SOCK_DGRAM) as udp_socket:
        for packet in packets:
            udp_socket.sendto(packet + b"\0", ("127.0.0.1", port))
        assert receiver.wait(60) == 0
        assert "softer than the one that was sent. At least" in receiver.stdout.read()
    (name,) = names_in(tmp_path)
    assert np.array_equal(load_picture(tmp_path / name), fed(packets).restored)


@pytest.mark.medium
def test_cut_datagrams_are_told_once_while_they_come(tmp_path):
    with receiving(tmp_path) as (receiver, port), socket.socket(type=socket.SOCK_DGRAM) as udp_socket:
        for packet in [*file_packets(bytes(9000)), *file_packets(bytes(9000), 600)]:
            udp_socket.sendto(packet[:512], ("127.0.0.1", port))
        assert "cut to 512 of their 1,200 bytes; send with --packet-size 512." in receiver.stderr.readline()
        for packet in file_packets(bytes(9000), 512):
            udp_socket.sendto(packet[:512], ("127.0.0.1", port))
        assert "bit for bit" in receiver.stdout.readline()
        receiver.kill()
        assert receiver.stderr.read() == ""


@pytest.mark.parametrize(
    ("is_raw", "sizes", "remedy"),
    [
        (False, (48, 48), "send with --packet-size 48"),
        (False, (47, 47), "even the least --packet-size, 48, is more"),
        (True, (100, 100), "send a smaller --tile"),
        (False, (512, 513, 512), None),
        (False, (1200, 1200), None),
        (False, (3, 3), None),
    ],
)
def test_only_datagrams_that_are_cut_alike_get_a_remedy(is_raw, sizes, remedy):
    check, packet = CutCheck(), next(to_packets(CAT) if is_raw else file_packets(b"a"))
    for size in sizes:
        check.add(packet[:size])
    assert remedy in check.cause if remedy else check.cause is None


def test_the_sender_keeps_to_its_rate_and_makes_no_burst_after_a_stall(clock):
    with contextlib.closing(PacedSender(addresses.address("127.0.0.1:5005"), 9600)) as sender:  # which sends nothing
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
    assert addresses.resolve(addresses.address("[::1]:5005")) == (socket.AF_INET6, ("::1", 5005, 0, 0))
    assert addresses.resolve(addresses.address(":5005")) == (socket.AF_INET, ("127.0.0.1", 5005))
    for word in ("::1:5005", "127.0.0.1", "127.0.0.1:65536", ""):
        with pytest.raises(argparse.ArgumentTypeError, match="HOST:PORT"):
            addresses.address(word)


@pytest.fixture
def faulty_network(monkeypatch, tmp_path, clock):
    """Runs `send` for 122 packets, none of which leaves. `errors` has the error of a packet, by its number."""
    (tmp_path / "file").write_bytes(bytes(100_000))

    def send(errors, *flags):
        numbers = itertools.count()

        def sendto(udp_socket, packet, _):
            if len(packet) > 9216 and not udp_socket.is_buffer_raised:
                raise OSError(errno.EMSGSIZE, "Message too long")
            if error := errors.get(next(numbers)):
                raise OSError(error, errno.errorcode[error])  # on Windows, os.strerror has one text for all of these

        def setsockopt(udp_socket, _, option, value):
            udp_socket.is_buffer_raised |= option == socket.SO_SNDBUF and value > udp.LARGEST_DATAGRAM

        members = {"sendto": sendto, "setsockopt": setsockopt, "getsockopt": lambda *_: 9216, "is_buffer_raised": False}
        monkeypatch.setattr(socket, "socket", type("AsOnMacOS", (socket.socket,), members))
        return run("send", tmp_path / "file", "--to", "127.0.0.1:5005", *flags)

    return send


def test_simulated_faults_that_pass_cost_their_packets_and_are_told_once(faulty_network, capsys):
    errors = {0: errno.ENOBUFS, 50: errno.ENOBUFS} | dict.fromkeys(range(10, 20), errno.ENETUNREACH)
    assert faulty_network(errors, "--burst", 120, 2) == 0
    told = capsys.readouterr()
    assert "sent 108 packets of 1,200 bytes; the loss flags took out 2 of 122; 12 could not be sent." in told.out
    assert len(told.err.splitlines()) == 2


@pytest.mark.parametrize(
    ("errors", "cause"),
    [({5: errno.EACCES}, "cannot send 1,200 bytes"), (dict.fromkeys(range(122), errno.ENETDOWN), "nothing could be")],
)
def test_a_simulated_fault_that_cannot_pass_or_never_does_is_an_error(errors, cause, faulty_network, capsys):
    assert faulty_network(errors) == 1
    assert cause in capsys.readouterr().err.splitlines()[-1]


def test_the_sender_does_not_claim_that_nothing_was_lost(faulty_network, capsys):
    assert faulty_network({}) == 0
    line, closing = capsys.readouterr().out.splitlines()[1:3]
    assert line == "file: sent 122 packets of 1,200 bytes."
    assert "Only the receiver knows the loss" in closing


def test_a_sender_whose_interface_stays_down_looks_for_it_once_a_second(faulty_network, monkeypatch):
    opened, open_socket = [], PacedSender._open
    monkeypatch.setattr(PacedSender, "_open", lambda sender: opened.append(1) or open_socket(sender))
    errors = dict.fromkeys(range(999), errno.ENETDOWN)
    assert faulty_network(errors, "--interface", "127.0.0.1", "--rate", "96k") == 1  # for 12 seconds
    assert 12 <= len(opened) <= 14


def test_an_interface_of_ipv6_is_remembered_by_its_name():
    number, name = socket.if_nameindex()[0]
    plain, with_zone = ("ff15::1", 5005, 0, 0), ("ff02::1", 5005, 0, number)
    assert udp.lasting_interface(with_zone, None) == udp.lasting_interface(plain, str(number)) == name
    assert (udp.lasting_interface(plain, "2001:db8::1"), udp.lasting_interface(plain, None)) == ("2001:db8::1", None)


def test_simulated_macos_takes_the_largest_packets(faulty_network):
    assert faulty_network({}, "--packet-size", 65_000) == 0


def test_the_pace_does_not_follow_a_simulated_coarse_clock_of_windows(clock, monkeypatch, faulty_network):
    monkeypatch.setattr(time, "monotonic", lambda: clock.now // 0.0156 * 0.0156)
    start = clock.now
    assert faulty_network({}, "--rate", "9.6M") == 0
    assert clock.now - start == pytest.approx(0.121, abs=0.0055)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("receive --out . --listen 127.0.0.1:0 --interface 127.0.0.1", "is for a multicast group"),
        ("send --sample cat --to 127.0.0.1:5005 --interface eth0", "IPv4 addresses"),
        ("send --sample cat --to 127.0.0.1:5005 --watch", "needs a folder"),
        ("send . --to 127.0.0.1:5005 --only-new", "--only-new needs --watch"),
        ("send . --to 127.0.0.1:5005 --settle 1", "--settle needs --watch"),
        ("send --sample cat --to 127.0.0.1:5005 --recursive", "needs a folder"),
        ("send --sample cat --to [::1]:5005 --interface 1", "is for a multicast group"),
        ("send absent --to 127.0.0.1:5005 --watch", "no such file"),
    ],
)
def test_flags_that_make_no_sense(words, cause, capsys):
    assert run(*words.split()) == 1
    assert cause in capsys.readouterr().err
