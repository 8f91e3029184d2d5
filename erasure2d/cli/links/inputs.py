"""The bytes of files, pipes and serial ports, as they come."""

import contextlib
import errno
import os
import select
import sys
import time
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import IO

from erasure2d.cli.flags.standard import STANDARD
from erasure2d.wire.packet_stream import CHUNK_BYTES

from . import serial_port

_WAIT_SECONDS = 0.05


def chunks_of(paths: list[Path], may_vanish: Collection[Path] = ()) -> Iterator[bytes | None]:
    """Whatever is there, without waiting for more. An empty chunk ends each file, and None means nothing yet."""
    for path in paths:
        try:
            with _opened(path) as file:
                yield from _chunks(file)
        except OSError as error:
            if path not in may_vanish or path.exists():
                raise OSError(f"cannot read {str(path)!r}: {error.strerror}") from error
        yield b""


def _opened(path: Path) -> contextlib.AbstractContextManager[IO[bytes]]:
    """Without a buffer, which would wait until it is full."""
    if path == STANDARD:
        return contextlib.nullcontext(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer))
    return open(path, "rb", buffering=0, opener=serial_port.opener)


def _chunks(file: IO[bytes]) -> Iterator[bytes | None]:
    is_port = file.isatty()
    try:
        while (chunk := file.read(CHUNK_BYTES)) != b"":
            if chunk is None:  # a non-blocking input has nothing for now
                _wait_for(file)
            yield chunk
    except OSError as error:
        if not is_port or error.errno != errno.EIO:  # that is how a port says that its other end is gone
            raise


def _wait_for(file: IO[bytes]) -> None:
    if os.name == "posix":
        select.select([file], [], [], _WAIT_SECONDS)
    else:  # Windows can wait only for sockets
        time.sleep(_WAIT_SECONDS)
