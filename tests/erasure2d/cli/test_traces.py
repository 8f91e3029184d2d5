"""--trace-column, and the note on how a trace was read."""

import contextlib
import socket

import pytest

from .calls import run

NOTE = "Note: network.csv: Read as sequence numbers, from column 'id': 1 of 4 packets lost.\n"


@pytest.fixture
def trace(tmp_path):
    (tmp_path / "network.csv").write_text("frame,id\n1,500\n2,502\n3,503")
    return ("--trace", tmp_path / "network.csv")


@pytest.fixture
def files(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text(name * 3000)
    return (tmp_path / "a", tmp_path / "b", "--as-file")


def test_run_asks_for_a_column_and_says_how_it_read(trace, tmp_path, capsys):
    words = ("run", "--sample", "cat", "--out", tmp_path / "out")
    assert run(*words, *trace) == 1
    assert "one of 'frame', 'id', with --trace-column" in capsys.readouterr().err
    assert run(*words, "--trace-column", "id") == 1
    assert "--trace-column needs --trace" in capsys.readouterr().err
    assert run(*words, *trace, "--trace-column", "id") == 0
    output = capsys.readouterr().out
    assert NOTE in output
    assert "1,182 of 4,728" in output


def test_encode_says_it_once_and_not_among_the_packets(trace, files, capfdbinary):
    assert run("encode", *files, *trace, "--trace-column", 2) == 0
    output = capfdbinary.readouterr()
    assert output.err.decode().count(NOTE.strip()) == 1
    assert output.out
    assert b"Read as" not in output.out


def test_send_says_it_once(trace, files, capsys):
    with contextlib.closing(socket.socket(type=socket.SOCK_DGRAM)) as listener:
        listener.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        assert run("send", *files, "--to", address, *trace, "--trace-column", "id") == 0
    assert capsys.readouterr().out.count(NOTE) == 1
