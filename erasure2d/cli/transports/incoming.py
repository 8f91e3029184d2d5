"""Reading the input in a thread of its own, so that nothing is missed while we decode and write."""

import contextlib
import sys
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator

from erasure2d.cli import signals

# Past so many bytes the reader waits. A pipe then holds its writer up, and UDP loses packets.
_MOST_BACKLOG = 64 * 2**20
_ITEM_BYTES = 64  # Python itself needs this much for each piece of the backlog.
_BATCH_BYTES = 1 << 20
_NAP = 0.02  # seconds
# The reader waits so many seconds for its turn. Python's own 5 ms would allow only 200 datagrams a second.
_SWITCH_INTERVAL = 1e-4


class Incoming:
    """Hands on what `source` yields, in batches. A waiting source may yield None, so that it can be stopped."""

    def __init__(self, source: Iterable[bytes | None]) -> None:
        self.signal: int | None = None  # This is the signal that stopped the reading, if one did.
        self._source = source
        self._backlog: deque[bytes] = deque()
        self._bytes_in = 0  # Only the reader's thread changes this.
        self._bytes_out = 0  # Only the caller's thread changes this.
        self._error: Exception | None = None
        self._is_wanted = True
        self._reader = threading.Thread(target=self._read, daemon=True)  # A silent pipe may block it for ever.

    @contextlib.contextmanager
    def started(self) -> Iterator[None]:
        """Read during the block. The first signal to stop only ends the batches, and a second ends the program."""
        with signals.handled(self._on_signal), contextlib.ExitStack() as undo:
            undo.callback(sys.setswitchinterval, sys.getswitchinterval())
            undo.callback(self.stop)
            sys.setswitchinterval(_SWITCH_INTERVAL)
            self._reader.start()
            yield

    def stop(self) -> None:
        """Read no more. What has been read still comes."""
        self._is_wanted = False

    def batches(self) -> Iterator[list[bytes]]:
        """Yield what has been read. While nothing comes, an empty batch is yielded many times a second.

        An error of the source is raised after the last batch.
        """
        while (self._is_wanted and self._reader.is_alive()) or self._backlog:
            if not self._backlog:
                time.sleep(_NAP)
            batch = []
            enough = self._bytes_out + _BATCH_BYTES
            while self._backlog and self._bytes_out < enough:
                batch.append(self._backlog.popleft())
                self._bytes_out += len(batch[-1]) + _ITEM_BYTES
            yield batch
        if self._error:
            raise self._error

    def _read(self) -> None:
        try:
            for data in self._source:
                if data is not None:
                    self._backlog.append(data)
                    self._bytes_in += len(data) + _ITEM_BYTES
                while self._is_wanted and self._bytes_in - self._bytes_out > _MOST_BACKLOG:
                    time.sleep(_NAP)
                if not self._is_wanted:
                    return
        except (OSError, ValueError) as error:
            self._error = error

    def _on_signal(self, number: int) -> None:
        self.signal = number
        self.stop()
