"""The bytes of files, pipes and serial ports, as they come."""

import contextlib
import sys
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path

from serial import Serial, SerialException

from erasure2d.cli.standard import STANDARD
from erasure2d.packets.packet_stream import CHUNK_BYTES

_WAIT_SECONDS = 0.01  # A port holds 4 kB, which the fastest ones fill in this time.


def chunks_of(
    paths: list[Path], ports: Mapping[Path, Serial | None], may_vanish: Collection[Path]
) -> Iterator[bytes | None]:
    """Yield the inputs' bytes as they come. An empty chunk ends each input, and None means that nothing came yet."""
    for path in paths:
        try:
            if port := ports[path]:
                yield from _chunks_of_port(port)
            elif path == STANDARD:
                yield from _chunks(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer).read)
            else:
                with open(path, "rb", buffering=0) as file:
                    yield from _chunks(file.read)
        except OSError as error:
            if path not in may_vanish or path.exists():
                raise OSError(f"cannot read {str(path)!r}: {error.strerror}") from error
        yield b""


def _chunks_of_port(port: Serial) -> Iterator[bytes | None]:
    with port, contextlib.suppress(SerialException):  # That is how a port ends when it is unplugged.
        yield from _chunks(lambda size: port.read(size) or None)


def _chunks(read: Callable[[int], bytes | None]) -> Iterator[bytes | None]:
    """`read` must not wait until a buffer is full."""
    while (chunk := read(CHUNK_BYTES)) != b"":
        if chunk is None:  # a non-blocking input has nothing for now
            time.sleep(_WAIT_SECONDS)
        yield chunk
