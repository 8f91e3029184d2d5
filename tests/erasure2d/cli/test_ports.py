"""Serial ports, played by pseudo-terminals; other streams; and captures that something has re-encoded."""

import base64
import errno
import io
import os
import select
import signal
import threading
import time
import types
from pathlib import Path

import numpy as np
import pytest
import serial

from erasure2d import file_packets
from erasure2d.cli.transports import inputs, serial_port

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
            descriptor=ours,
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
    port.far_end.write(b"\n")  # Opening a port drops what waits in it, so this shows when it is open.
    assert port.far_end.read(2) == b"\r\n"
    with started("decode", port.path, "--out", f"{tmp_path}/", *flags) as decoder:
        wait_until(lambda: not port.is_as_before() and not select.select([port.descriptor], [], [], 0)[0])
        assert port.has_speed(speed)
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
        ("encode --sample cat --out {folder}/ttyUSB9 --baud 9600", "needs a serial port"),
        ("encode --sample cat --out /dev/null --baud 9600", "does not take --baud 9600"),
        ("decode --out {folder}/ --baud 9600", "needs a serial port"),
    ],
)
def test_a_speed_that_cannot_be_set_is_an_error(words, cause, port, tmp_path, capsys):
    assert run(*words.format(port=port.path, folder=tmp_path).split()) == 1
    assert cause in capsys.readouterr().err
    assert (port.is_as_before(), os.listdir(tmp_path)) == (True, [])


@pytest.mark.parametrize("speed", ["0.3", "3G"])
def test_an_impossible_speed_is_refused(speed, capsys):
    with pytest.raises(SystemExit):
        run("encode", "--sample", "cat", "--out", os.devnull, "--baud", speed)
    assert "no serial port has" in capsys.readouterr().err


def test_a_driver_that_keeps_another_speed_is_an_error(port, monkeypatch, capsys):
    monkeypatch.setattr("termios.tcsetattr", lambda *_: None)
    assert run("encode", "--sample", "cat", "--out", port.path, "--baud", 300) == 1
    assert "does not take --baud 300" in capsys.readouterr().err


@pytest.mark.parametrize("names", ["", "PARENB CSTOPB", "PARENB PARODD CRTSCTS", "PARENB PARODD CMSPAR"])
def test_speed_parity_stop_bits_and_handshake_stay_as_the_user_set_them(names, port, monkeypatch):
    """A pseudo-terminal has no parity, so the driver's settings are played too."""
    termios = pytest.importorskip("termios")
    bits = vars(termios) | {"CMSPAR": serial_port.CMSPAR}
    wanted = sum(bits[name] for name in names.split())
    all_bits = sum(bits[name] for name in ("PARENB", "PARODD", "CMSPAR", "CSTOPB", "CRTSCTS"))
    history = [termios.tcgetattr(port.descriptor)]
    history[0][2] = history[0][2] & ~all_bits | wanted
    history[0][4:6] = termios.B1200, termios.B1200
    monkeypatch.setattr(termios, "tcgetattr", lambda _: list(history[-1]))
    monkeypatch.setattr(termios, "tcsetattr", lambda _, when, settings: history.append(settings))
    with serial_port.opened(Path(port.path), None, os.O_RDONLY) as opened_port, opened_port:
        _, _, control, local, _, speed, _ = history[-1]
    assert (control & all_bits, speed, local & termios.ECHO) == (wanted, termios.B1200, 0)


def test_a_port_that_cannot_be_opened_is_told_as_any_output_is(port, monkeypatch, capsys):
    real_open = os.open

    def refuse(path, *rest):
        if str(path) == port.path:
            raise PermissionError(errno.EACCES, "Permission denied", path)
        return real_open(path, *rest)

    monkeypatch.setattr(os, "open", refuse)
    assert run("encode", "--sample", "cat", "--out", port.path) == 1
    assert capsys.readouterr().err == f"erasure2d: cannot write {port.path!r}: Permission denied\n"


@pytest.mark.parametrize(("word", "name"), [("COM231", "COM231"), ("COM231:", "COM231"), (r"\\.\com231", "com231")])
def test_simulated_windows_writes_and_reads_a_port(word, name, tmp_path, monkeypatch, capsys):
    opened, wire = [], io.BytesIO()

    class Port(io.RawIOBase):
        write = staticmethod(wire.write)

        def __init__(self, name, baud, timeout):
            opened.append((name, baud))
            wire.seek(0)

        def read(self, size):
            if data := wire.read(size):
                return data
            raise serial.SerialException("unplugged")

    monkeypatch.setattr(serial_port, "sys", types.SimpleNamespace(platform="win32"))
    monkeypatch.setattr(serial, "Serial", Port)
    (tmp_path / "COM3-file").write_bytes(DATA)
    monkeypatch.chdir(tmp_path)
    assert run("encode", "COM3-file", "--as-file", "--out", word, "--baud", 1200) == 0
    assert run("decode", word, "--out", "copy") == 1
    assert "--baud" in capsys.readouterr().err
    assert run("decode", word, "--out", "copy", "--baud", 1200) == 0
    assert ((tmp_path / "copy").read_bytes(), opened) == (DATA, [(name, 1200)] * 2)
    assert run("decode", "COM3-file", "--out", "copy", "--baud", 1200) == 1
    assert "needs a serial port" in capsys.readouterr().err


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


def test_a_silent_port_is_not_asked_without_a_pause(port, clock):
    path, start = Path(port.path), clock.now
    with serial_port.opened(path, None, os.O_RDONLY) as opened_port:
        assert next(inputs.chunks_of([path], {path: opened_port}, may_vanish=())) is None
    assert clock.now > start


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
