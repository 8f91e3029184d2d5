"""Serial ports, played by pseudo-terminals; other streams; and captures that something has re-encoded."""

import base64
import errno
import os
import select
import signal
import sys
import threading
import time
import types
from pathlib import Path

import numpy as np
import pytest

from erasure2d import file_packets
from erasure2d.cli.links import serial_port

from .calls import contents_of, decode, names_in, run, started, wait_until
from .test_console import posix_only

DATA = bytes(range(256)) * 20 + np.random.default_rng(0).bytes(20_000)
PACKETS = list(file_packets(DATA, 256))
STREAM = b"".join(PACKETS)


@pytest.fixture
def port():
    termios = pytest.importorskip("termios")
    far_end, ours = os.openpty()
    settings = termios.tcgetattr(ours)
    settings[4:6] = termios.B9600, termios.B9600
    termios.tcsetattr(ours, termios.TCSANOW, settings)

    def settings_now():
        now = termios.tcgetattr(ours)
        now[3] &= ~getattr(termios, "PENDIN", 0)  # which macOS sets when raw mode ends
        return now

    before = settings_now()
    with open(far_end, "r+b", buffering=0) as far_file, open(ours, "rb"):
        yield types.SimpleNamespace(
            path=os.ttyname(ours),
            far_end=far_file,
            is_as_before=lambda: settings_now() == before,
            has_speed=lambda baud: settings_now()[4:6] == [getattr(termios, f"B{baud}")] * 2,
        )


@pytest.mark.parametrize(("flags", "speed"), [((), 9600), (("--baud", "115.2k"), 115_200)])
def test_encode_writes_every_byte_to_a_port_as_it_is(flags, speed, port, tmp_path):
    (tmp_path / "file").write_bytes(DATA)
    heard, is_at_speed = bytearray(), []

    def listen():
        while len(heard) < len(STREAM):
            is_at_speed.append(select.select([port.far_end], [], [], 60) and port.has_speed(speed))
            heard.extend(port.far_end.read(4096))

    listener = threading.Thread(target=listen, daemon=True)
    listener.start()
    assert run("encode", tmp_path / "file", "--as-file", "--packet-size", 256, "--out", port.path, *flags) == 0
    listener.join(30)
    assert heard == STREAM
    assert is_at_speed[0]
    assert port.is_as_before()


@pytest.mark.medium
@pytest.mark.parametrize(("ending", "flags", "speed"), [("signal", ("--baud", 300), 300), ("unplugged", (), 9600)])
def test_decode_reads_every_byte_from_a_port_and_echoes_none(ending, flags, speed, port, tmp_path):
    with started("decode", port.path, "--out", f"{tmp_path}/", *flags) as decoder:
        wait_until(lambda: not port.is_as_before() and port.has_speed(speed))
        for packet in PACKETS:
            port.far_end.write(packet)
        wait_until(lambda: names_in(tmp_path))
        os.set_blocking(port.far_end.fileno(), False)
        assert port.far_end.read(1) is None
        if ending == "signal":
            decoder.send_signal(signal.SIGTERM)
            assert decoder.wait(60) == 143
            assert port.is_as_before()
        else:
            port.far_end.close()
            assert decoder.wait(60) == 0
        assert "The loss was about 0.0%" in decoder.stdout.read()
    assert contents_of(tmp_path) == [DATA]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("encode --sample cat --out {port} --baud 12345", "it knows 50, 75"),
        ("encode --sample cat --out {folder}/ttyUSB9 --baud 9600", "needs a serial port"),
        ("encode --sample cat --out /dev/null --baud 9600", "does not take --baud 9600"),
        ("decode --out {folder}/ --baud 9600", "needs a serial port"),
    ],
)
def test_a_speed_that_cannot_be_set_is_an_error(words, cause, port, tmp_path, capsys):
    assert run(*words.format(port=port.path, folder=tmp_path).split()) == 1
    assert cause in capsys.readouterr().err
    assert (port.is_as_before(), os.listdir(tmp_path)) == (True, [])


@pytest.mark.parametrize("flags", [(), ("--baud", 9600)])
def test_a_port_that_cannot_be_opened_is_told_as_any_output_is(flags, port, monkeypatch, capsys):
    def refuse(path, _):
        raise PermissionError(errno.EACCES, "Permission denied", path)

    monkeypatch.setattr(serial_port, "opener", refuse)
    assert run("encode", "--sample", "cat", "--out", port.path, *flags) == 1
    assert capsys.readouterr().err == f"erasure2d: cannot write {port.path!r}: Permission denied\n"


@posix_only
def test_encode_needs_no_right_to_read_its_port(monkeypatch):
    modes = set()

    def opener(path, flags):
        modes.add(flags & os.O_ACCMODE)
        return os.open(path, flags)

    monkeypatch.setattr(serial_port, "opener", opener)
    assert run("encode", "--sample", "cat", "--out", os.devnull) == 0
    assert modes == {os.O_WRONLY}


@pytest.mark.parametrize(("name", "is_port"), [("COM3", True), (r"\\.\com12", True), ("COM3.packets", False)])
def test_simulated_windows_says_what_it_does_not_support(name, is_port, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(serial_port, "sys", types.SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    assert serial_port.is_port_of_windows(Path(name)) == is_port
    assert run("encode", "--sample", "cat", "--out", tmp_path / "sent", "--baud", 9600) == 1
    assert "mode COM3 BAUD=9600" in capsys.readouterr().err
    monkeypatch.setattr(serial_port, "is_port_of_windows", lambda _: is_port)  # so that no real port is opened
    assert run("decode", tmp_path / "absent", "--out", tmp_path) == 1
    assert ("serial port is not supported on Windows" in capsys.readouterr().err) == is_port


@posix_only
def test_a_non_blocking_input_is_not_at_its_end(tmp_path, monkeypatch):
    reading, writing = os.pipe()
    os.set_blocking(reading, False)

    def send():
        with open(writing, "wb", buffering=0) as pipe:
            for part in (STREAM[:1000], STREAM[1000:]):
                time.sleep(0.2)
                pipe.write(part)

    threading.Thread(target=send, daemon=True).start()
    with open(reading) as stdin:
        monkeypatch.setattr("sys.stdin", stdin)
        assert run("decode", "--out", tmp_path / "file") == 0
    assert (tmp_path / "file").read_bytes() == DATA


def kiss(packet):
    return b"\xc0\0" + packet.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"


@pytest.mark.parametrize("out", ["out/", "file"])
def test_kiss_frames_are_named_and_not_called_loss(out, tmp_path, capsys):
    decode(map(kiss, PACKETS), tmp_path, out)
    told = capsys.readouterr()
    assert told.err.count("KISS") == 1
    assert "The loss was" not in told.out


CAPTURES = {
    "plain": (STREAM.hex().encode(), "hexadecimal"),
    "lines": (b"\r\n".join(packet.hex(" ").upper().encode() for packet in PACKETS), "hexadecimal"),
    "C": (", ".join(map(hex, STREAM)).replace("0x2,", "0x02,").encode(), "hexadecimal"),
    "MIME": (base64.encodebytes(STREAM[100:]), "base64"),
    "each": (b"\n".join(map(base64.b64encode, PACKETS)), "base64"),
    "version 5, >": (STREAM.decode("cp437").encode("utf-16"), "PowerShell"),
    "version 5, |": (STREAM.decode("cp437").encode("ascii", "replace"), "PowerShell"),
    "version 7": (STREAM.decode("cp850").encode(), "PowerShell"),
    "version 7, UTF-8": (STREAM.decode(errors="replace").encode(), "PowerShell"),
    "every packet hit": (b"".join(kiss(packet) for packet in PACKETS if b"\xc0" in packet), "KISS"),
}


@pytest.mark.parametrize("name", CAPTURES)
def test_a_capture_without_a_sound_packet_gets_its_likely_cause(name, tmp_path, capsys):
    capture, cause = CAPTURES[name]
    assert decode([capture], tmp_path) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "holds no sound packet" in line
    assert cause in line


INNOCENT = {
    "other bytes": DATA,
    "text": b"some words\n" * 99,
    "spoilt": STREAM[::2],
    "hexadecimal in packets": b"".join(file_packets(STREAM.hex().encode())),
    "a byte missing": STREAM[:9000] + STREAM[9001:],
}


@pytest.mark.parametrize("name", INNOCENT)
def test_no_cause_is_made_up(name, tmp_path, capsys):
    decode([INNOCENT[name]], tmp_path)
    assert "seems" not in capsys.readouterr().err
