"""erasure2d encode and decode."""

import json
import os
import re
import sys
import threading

import numpy as np
import pytest

import codec
from channel import RandomLoss, Trace, load_trace
from erasure2d import file_packets, load_picture, progressive_packets, sample_picture, to_packets, transmit
from tests.erasure2d.packets.receiving import fed
from tests.reference import DATA, PICTURES

from .calls import run
from .test_console import posix_only, shell

CAT = sample_picture("cat")


@pytest.mark.parametrize("rate", [0.3, 0.6])
def test_the_same_losses_and_result_as_transmit(rate, tmp_path, capsys):
    assert run("encode", "--sample", "cat", "--loss", rate, "--seed", 3, "--out", tmp_path / "a") == 0
    assert run("decode", tmp_path / "a", "--out", tmp_path / "a.png") == 0
    expected, output = transmit(CAT, RandomLoss(rate), seed=3), capsys.readouterr().out
    assert np.array_equal(load_picture(tmp_path / "a.png"), expected.restored)
    assert f"{expected.packets_sent - expected.packets_lost:,} good, 0 damaged." in output
    assert ("bit for bit" in output) == expected.exact != ("more packets are needed" in output)


def test_shares_with_damage_and_foreign_bytes_add_up(tmp_path, capsys):
    packets, other = list(to_packets(CAT)), next(to_packets(CAT[1:]))
    (tmp_path / "a").write_bytes(b"hello" + b"".join(packets[0::3]) + packets[2][:99])
    (tmp_path / "b").write_bytes(packets[2][1:] + b"".join(packets[1::3]) + other)
    assert run("decode", tmp_path / "a", "--out", tmp_path / "a.png") == 0
    needed = int(re.search(r"At least (\d+) more packets", capsys.readouterr().out)[1])
    assert 38 * 57 - 1576 <= needed < 600  # the tiles less the packets, of which a few may say nothing new
    assert run("decode", tmp_path / "a", tmp_path / "b", "--out", tmp_path / "a.png") == 0
    assert "3,152 good, 1 damaged, 1 of another picture. 327 bytes" in capsys.readouterr().out
    assert np.array_equal(load_picture(tmp_path / "a.png"), CAT)


@pytest.mark.slow
@posix_only
def test_through_pipes(tmp_path):
    done = shell(
        f"encode {PICTURES}/grey16.png --loss 20% | tail -c +1000 | $PYTHON -m erasure2d decode --out - > a.png",
        tmp_path,
        PYTHON=sys.executable,
    )
    assert (done.returncode, "bit for bit" in done.stderr) == (0, True)
    assert np.array_equal(load_picture(tmp_path / "a.png"), load_picture(PICTURES / "grey16.png"))
    done = shell("encode --sample cat | head -c 10 > start", tmp_path)
    assert (done.stderr, (tmp_path / "start").stat().st_size) == ("", 10)


@posix_only
def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    sender = threading.Thread(target=run, args=("encode", "--sample", "cat", "--out", pipe), daemon=True)
    sender.start()
    assert pipe.read_bytes() == b"".join(to_packets(CAT))
    sender.join()
    assert pipe.is_fifo()


def test_a_code_from_a_file_is_asked_for(tmp_path, capsys):
    (code := tmp_path / "code.json").write_text(codec.code_to_json(codec.systematic_code(2, 1, 1, 1, seed=99)))
    assert run("encode", "--sample", "cat", "--code-file", code, "--out", tmp_path / "a") == 0
    assert run("decode", tmp_path / "a", "--out", tmp_path / "a.png") == 1
    assert "give the sender's code" in capsys.readouterr().err
    assert run("decode", tmp_path / "a", "--out", tmp_path / "a.png", "--code-file", code) == 0
    assert np.array_equal(load_picture(tmp_path / "a.png"), CAT)


@pytest.mark.parametrize(
    ("content", "out", "cause"),
    [
        (b"", "a.png", "no sound packet"),
        (b"\xe2\xd2\3" + bytes(99), "a.png", "newer"),
        (next(to_packets(CAT)), "a.jpg", "as PNG"),
        (b"", "in", "overwritten"),
        (next(file_packets(bytes(9000))), "a.bin", "7 more packets are needed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_errors_write_nothing(content, out, cause, tmp_path, capsys):
    (tmp_path / "in").write_bytes(content)
    assert run("decode", tmp_path / "in", "--out", tmp_path / out) == 1
    assert cause in capsys.readouterr().err
    assert os.listdir(tmp_path) == ["in"]


def test_a_trace_loses_the_same_packets_in_run_and_encode(tmp_path):
    path = DATA / "traces" / "ping_windows_utf16.txt"
    words, lost = ("--sample", "cat", "--trace", path, "--trace-start", 7), load_trace(path).lost
    assert run("run", *words, "--out", tmp_path) == run("encode", *words, "--out", tmp_path / "a") == 0
    kept = [packet for number, packet in enumerate(to_packets(CAT)) if not lost[(7 + number) % 60]]
    assert (tmp_path / "a").read_bytes() == b"".join(kept)
    assert (
        json.loads((tmp_path / "report.json").read_text())["packets_lost"]
        == transmit(CAT, Trace(lost, 7)).packets_lost
        == 4728 - len(kept)
    )


def test_a_budget_gives_the_packets_of_the_library_and_is_never_called_exact(tmp_path, capsys):
    words = ("--budget", "16k", "--packet-size", 256, "--planned-loss", "30%", "--round", 2, "--burst", 3, 9)
    assert run("encode", "--sample", "cat", *words, "--out", tmp_path / "a") == 0
    packets = list(progressive_packets(CAT, 16_384, 256, 0.3, 2))
    assert (tmp_path / "a").read_bytes() == b"".join(packets[:3] + packets[12:])
    capsys.readouterr()
    assert run("decode", tmp_path / "a", "--out", tmp_path / "a.png") == 0
    assert "bit for bit" not in capsys.readouterr().out
    assert np.array_equal(load_picture(tmp_path / "a.png"), fed(packets).restored)


def test_a_file_comes_out_as_it_went_in(tmp_path, capsys):
    source = PICTURES / "exif6_portrait.jpg"
    assert run("encode", source, "--as-file", "--packet-size", 48, "--loss", 0.2, "--out", tmp_path / "a") == 0
    assert "metadata does" in capsys.readouterr().out
    assert run("decode", tmp_path / "a", "--out", tmp_path / "a.jpg") == 0
    assert (tmp_path / "a.jpg").read_bytes() == source.read_bytes()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--budget 100", "the least that would do is 4800 bytes"),
        ("--budget 64k --code 1/2", "--code is for raw pixels"),
        ("--as-file --tile 4", "--tile is for raw pixels"),
        ("--as-file --column-burst 1 2", "need raw pixels"),
        ("--as-file --planned-loss 20", "from 0 to 0.9"),
        ("--as-file --fade-first", "--fade-first needs --budget"),
        ("--as-file --no-fade-first", "--no-fade-first needs --budget"),
        ("--packet-size 256", "needs --budget or --as-file"),
    ],
)
def test_flags_that_would_do_nothing_are_refused(words, cause, tmp_path, capsys):
    assert run("encode", "--sample", "cat", *words.split(), "--out", tmp_path / "a") == 1
    assert cause in capsys.readouterr().err
    assert os.listdir(tmp_path) == []
