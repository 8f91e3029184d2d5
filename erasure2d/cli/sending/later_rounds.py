"""Pictures that wait for their later rounds. Every round sends the same content, even if the file changes."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from erasure2d.packets.files.sending import Sending

from .states import State, state_of

MOST_HELD_BYTES = 256 * 2**20
_BYTES_BESIDE_THE_SOURCE = 2000  # Python itself needs this much for each picture.


@dataclass(eq=False, slots=True)
class Begun:
    """A picture that has had its first round."""

    path: Path
    state: State | None  # The file was in this state when it was read.
    digest: bytes  # This is the SHA-256 of what was read.
    sending: Sending | None  # This is dropped when memory is short, and the file is then read again.
    rounds_before: int = 1

    def seems_to_be_on_disk(self) -> bool:
        now = state_of(self.path)
        return bool(now and self.state and (now.size, now.modified) == (self.state.size, self.state.modified))


class LaterRounds:
    """Queues pictures for their later rounds, and holds the content of the newest in memory.

    `on_giving_up` is called for a picture whose content is dropped from memory after its file has changed.
    """

    def __init__(self, on_giving_up: Callable[[Begun], None]) -> None:
        self._on_giving_up = on_giving_up
        self._queues: dict[int, deque[Begun]] = {}  # The key is the number of rounds that a picture has had.
        self._held: dict[Begun, int] = {}  # Each picture in memory has its size here, the oldest first.
        self._held_bytes = 0

    def add(self, picture: Begun) -> None:
        self._queues.setdefault(picture.rounds_before, deque()).append(picture)
        if picture.sending:
            self._held[picture] = picture.sending.source.nbytes + _BYTES_BESIDE_THE_SOURCE
            self._held_bytes += self._held[picture]
        while self._held_bytes > MOST_HELD_BYTES:
            self._let_go(next(iter(self._held)))

    def take(self) -> Begun | None:
        """Remove and return a picture that has had the fewest rounds, or None if none waits."""
        for queue in self._queues.values():
            if queue:
                picture = queue.popleft()
                self._held_bytes -= self._held.pop(picture, 0)
                return picture
        return None

    def _let_go(self, picture: Begun) -> None:
        self._held_bytes -= self._held.pop(picture)
        picture.sending = None
        if not picture.seems_to_be_on_disk():
            self._queues[picture.rounds_before].remove(picture)
            self._on_giving_up(picture)
