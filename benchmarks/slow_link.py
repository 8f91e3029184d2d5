"""A slow link to a local server: a TCP proxy on the loopback that limits the rate, delays, and counts bytes."""

import asyncio
import contextlib
import threading
import time
from collections.abc import Coroutine, Iterator
from typing import Any
from urllib.parse import urlsplit

_TURN_SECONDS = 0.01  # connections take turns on the link, each for so long
_LARGEST_PIECE = 2**16  # bytes
_PIECES_IN_FLIGHT = 1024  # of one connection. Beyond that, a receiver that does not read holds up the sender.

_InFlight = asyncio.Queue[tuple[float, bytes]]  # pieces, each with the time at which it arrives


class _Direction:
    """One way of the link, which all connections share."""

    def __init__(self, bits_per_second: float | None, delay: float) -> None:
        self.delivered = 0  # bytes
        self._delay = delay
        self._free_at = 0.0
        self._seconds_per_byte = 8 / bits_per_second if bits_per_second else 0
        bytes_in_a_turn = int(bits_per_second / 8 * _TURN_SECONDS) if bits_per_second else _LARGEST_PIECE
        self._piece_size = min(max(1, bytes_in_a_turn), _LARGEST_PIECE)

    async def carry(self, source: asyncio.StreamReader, target: asyncio.StreamWriter) -> None:
        in_flight: _InFlight = asyncio.Queue(_PIECES_IN_FLIGHT)
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._send(source, in_flight))
            tasks.create_task(self._deliver(in_flight, target))

    async def _send(self, source: asyncio.StreamReader, in_flight: _InFlight) -> None:
        while piece := await source.read(self._piece_size):
            start = max(time.monotonic(), self._free_at)
            self._free_at = start + len(piece) * self._seconds_per_byte
            await in_flight.put((self._free_at + self._delay, piece))
            await _sleep_until(start)  # and not until its end, or every late wake-up would leave the link idle
        await in_flight.put((time.monotonic() + self._delay, b""))

    async def _deliver(self, in_flight: _InFlight, target: asyncio.StreamWriter) -> None:
        while True:
            arrival, piece = await in_flight.get()
            await _sleep_until(arrival)
            if not piece:
                target.write_eof()
                return
            self.delivered += len(piece)
            target.write(piece)
            await target.drain()


class Link:
    """`url` leads to the server. The totals are of all connections, without the headers of TCP and IP."""

    def __init__(
        self, server_url: str, bits_per_second: float | None, round_trip: float, loop: asyncio.AbstractEventLoop
    ) -> None:
        self._server = urlsplit(server_url)
        self._round_trip = round_trip
        self._loop = loop
        self._down = _Direction(bits_per_second, round_trip / 2)
        self._up = _Direction(bits_per_second, round_trip / 2)
        self._connections: set[asyncio.Task[None]] = set()
        self._is_cut = False
        self._listener = self._run(asyncio.start_server(self._accept, "127.0.0.1", 0))
        port = self._listener.sockets[0].getsockname()[1]
        self.url = self._server._replace(netloc=f"127.0.0.1:{port}").geturl()

    @property
    def bytes_down(self) -> int:
        return self._down.delivered

    @property
    def bytes_up(self) -> int:
        return self._up.delivered

    def cut(self) -> None:
        """Drop all connections with what is in flight, and each new one as it comes."""
        self._is_cut = True
        self._run(self._drop_connections())

    def mend(self) -> None:
        self._is_cut = False

    def close(self) -> None:
        self._loop.call_soon_threadsafe(self._listener.close)
        self.cut()

    def _run(self, coroutine: Coroutine[Any, Any, Any]) -> Any:
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()

    def _accept(self, from_client: asyncio.StreamReader, to_client: asyncio.StreamWriter) -> None:
        if self._is_cut:
            to_client.transport.abort()
            return
        connection = asyncio.create_task(self._connect(from_client, to_client))
        self._connections.add(connection)
        connection.add_done_callback(self._connections.discard)
        connection.add_done_callback(lambda _: to_client.transport.abort())

    async def _connect(self, from_client: asyncio.StreamReader, to_client: asyncio.StreamWriter) -> None:
        await asyncio.sleep(self._round_trip)  # TCP's handshake
        try:
            from_server, to_server = await asyncio.open_connection(self._server.hostname, self._server.port)
        except OSError:  # the server is gone
            return
        for writer in (to_client, to_server):
            writer.transport.set_write_buffer_limits(0)  # so that no byte is left behind in it at the end
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._up.carry(from_client, to_server))
                tasks.create_task(self._down.carry(from_server, to_client))
        except* OSError:  # one side has hung up
            pass
        finally:
            to_server.transport.abort()

    async def _drop_connections(self) -> None:
        for connection in self._connections:
            connection.cancel()
        await asyncio.gather(*self._connections, return_exceptions=True)


@contextlib.contextmanager
def slow_link(server_url: str, bits_per_second: float | None = 2e6, round_trip: float = 0.1) -> Iterator[Link]:
    """The rate holds for each direction, and None is no limit. `round_trip` is in seconds."""
    with contextlib.closing(asyncio.new_event_loop()) as loop:
        thread = threading.Thread(target=loop.run_forever, name="slow link", daemon=True)
        thread.start()
        try:
            with contextlib.closing(Link(server_url, bits_per_second, round_trip, loop)) as link:
                yield link
        finally:
            loop.call_soon_threadsafe(loop.stop)
            thread.join()


async def _sleep_until(moment: float) -> None:
    await asyncio.sleep(moment - time.monotonic())
