"""The benchmarks' slow link, in front of a server that says everything twice."""

import contextlib
import random
import socket
import socketserver
import threading
import time
from urllib.parse import urlsplit

import pytest

from benchmarks.slow_link import slow_link


class SayTwice(socketserver.StreamRequestHandler):
    def handle(self):
        with contextlib.suppress(ConnectionError):
            for line in self.rfile:
                self.wfile.write(2 * line)


@pytest.fixture
def server_url():
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), SayTwice) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_address[1]}/class/?view=why"
        server.shutdown()


def connect(link):
    return socket.create_connection(("127.0.0.1", urlsplit(link.url).port), timeout=30)


def answers(link, lines):
    """Each line goes over a connection of its own, all at once."""
    with contextlib.ExitStack() as stack:
        connections = [stack.enter_context(connect(link)) for _ in lines]
        for connection, line in zip(connections, lines, strict=True):
            connection.sendall(line)
            connection.shutdown(socket.SHUT_WR)
        return [stack.enter_context(connection.makefile("rb")).read() for connection in connections]


@pytest.mark.parametrize("rate", [None, 50e6])
def test_every_byte_arrives_and_is_counted(server_url, rate):
    lines = [random.Random(seed).randbytes(50_000).hex().encode() for seed in range(3)]
    with slow_link(server_url, rate, round_trip=0.01) as link:
        assert link.url.endswith("/class/?view=why")
        assert answers(link, lines) == [2 * line for line in lines]
        assert (link.bytes_up, link.bytes_down) == (300_000, 600_000)


@pytest.mark.parametrize(("rate", "round_trip"), [(1.6e6, 0), (None, 0.1)])
def test_nothing_arrives_sooner_than_the_link_allows(server_url, rate, round_trip):
    """40 kB come down over one shared rate, or a handshake and an answer take a round trip each. Later is fine."""
    with slow_link(server_url, rate, round_trip) as link:
        start = time.monotonic()
        answers(link, 4 * [bytes(5000)])
        assert time.monotonic() - start > 0.15


def test_a_cut_link_drops_old_and_new_connections_until_it_is_mended(server_url):
    with slow_link(server_url, None, 0) as link, connect(link) as old:
        old.sendall(b"a\n")
        assert old.recv(4, socket.MSG_WAITALL) == b"a\na\n"
        link.cut()
        with connect(link) as new:
            for connection in (old, new):
                with contextlib.suppress(ConnectionError):
                    assert connection.recv(1) == b""
        link.mend()
        assert answers(link, [b"b"]) == [b"bb"]
        assert (link.bytes_up, link.bytes_down) == (3, 6)
