"""Serial ports, played by pseudo-terminals; other streams; and captures that something has re-encoded."""

import base64
import os
import signal
import threading
import time
import types

import numpy as np
import pytest

from erasure2d import file_packets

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
    before = termios.tcgetattr(ours)
    with open(far_end, "r+b", buffering=0) as far_file, open(ours, "rb"):
        yield types.SimpleNamespace(
            path=os.ttyname(ours),
            far_end=far_file,
            is_as_before=lambda: termios.tcgetattr(ours) == before,
            has_its_speed=lambda: termios.tcgetattr(ours)[4:6] == before[4:6],
        )


def test_encode_writes_every_byte_to_a_port_as_it_is(port, tmp_path):
    (tmp_path / "file").write_bytes(DATA)
    heard = bytearray()

    def listen():
        while len(heard) < len(STREAM):
            heard.extend(port.far_end.read(4096))

    listener = threading.Thread(target=listen, daemon=True)
    listener.start()
    assert run("encode", tmp_path / "file", "--as-file", "--packet-size", 256, "--out", port.path) == 0
    listener.join(30)
    assert heard == STREAM
    assert port.is_as_before()


@pytest.mark.medium
@pytest.mark.parametrize("ending", ["signal", "unplugged"])
def test_decode_reads_every_byte_from_a_port_and_echoes_none(ending, port, tmp_path):
    with started("decode", port.path, "--out", f"{tmp_path}/") as decoder:
        wait_until(lambda: not port.is_as_before())
        assert port.has_its_speed()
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
