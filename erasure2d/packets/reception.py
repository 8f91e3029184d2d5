"""What a receiver does alike for every kind of packet: it collects them, and solves only when that can pay."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from erasure2d.pictures.png import png_bytes
from erasure2d.wording import counted_are

from .checksums import identity_of_start
from .versions import round_of

_BATCH_BYTES = 1 << 19
_FEW_PACKETS = 8
_SHORTEST_SAMPLE = 10  # packets from which a loss rate is told
# Of Python's memory, roughly and rounded up.
_OWN_BYTES, _BYTES_PER_PLACE, _BYTES_PER_WAITING = 4096, 160, 160


class Content(NamedTuple):
    """What to write to disk."""

    data: bytes
    extension: str  # such as ".png"


class Failure(NamedTuple):
    """What is remembered of a sending that has failed its checksum, to tell its last packets from the next sending."""

    places: set[int]
    round_number: int


class Reception(ABC):
    """One picture or file on its way in. Results are as of the last `solve`.

    The decoder is made when it is first needed, so a few stray packets cost little whatever size they claim.
    """

    sharpens = False  # whether an unfinished state is a whole picture, only softer

    def __init__(self, start: bytes, packet_bytes: int, data_packets: int) -> None:
        self.start = start  # a header with the place left out
        self.identity = identity_of_start(start)
        self.packet_bytes = packet_bytes
        self.data_packets = data_packets  # that the picture or file itself fills
        self.needed = data_packets  # no fewer further packets can complete it
        self.received = 0  # different packets, until it was complete
        self.repeats = 0
        self.is_forged = False
        self.failure: Failure | None = None  # until the next sending begins, or this one is complete after all
        self.on_growth: Callable[[], None] = lambda: None  # called when a question has changed `memory_bytes`
        self._waiting: dict[int, bytes] = {}  # packets by place, which go to the decoder in batches
        self._taken: set[int] = set()
        self._latest = b""
        self._unsolved = 0  # packets since the last `solve`

    def take(self, packet: bytes) -> bool:
        """Take a sound packet of our size, or return False if it is not one of ours."""
        place = self._place_of(packet)
        if place is None:
            return False
        if not self.needed or place in self._taken:
            self.repeats += 1
            return True
        self._taken.add(place)
        self._waiting[place] = self._latest = packet
        self.received += 1
        self._unsolved += 1
        if len(self._waiting) * self.packet_bytes > _BATCH_BYTES and 4 * self.received >= self.data_packets:
            self._hand_over()
        return True

    def is_complete(self) -> bool:
        if self._unsolved >= self.needed:  # else there is no need to look
            self.solve()
        return not self.needed and not self.is_forged

    def solve(self) -> None:
        if self._unsolved:
            self._hand_over()
            self.needed = self._solve()
            self._unsolved = 0
            self.is_forged = not self.needed and not self._has_checksum()
            if self.is_forged:
                earlier = self.failure.places if self.failure else set()
                self.failure = Failure(earlier | self._taken, round_of(self._latest))
            elif not self.needed:
                self.failure = None
            self.on_growth()

    def begins_next_sending(self, packet: bytes) -> bool:
        """Whether a packet of ours cannot belong to the sending that has failed, which sent each place once."""
        if self.failure is None:
            return False
        return self._place_of(packet) in self.failure.places or round_of(packet) != self.failure.round_number

    def is_exact(self) -> bool:
        return self.is_complete()

    def has_wrong_pixels(self) -> bool:
        """Whether all packets of a lossless copy are back and sound, but do not give the sender's pixels."""
        return self.is_complete() and self._promises_pixels() and not self.is_exact()

    def check_worth_writing(self) -> None:  # noqa: B027
        """Raises ValueError if `content` would take far more room than what is known of it."""

    def is_stray(self) -> bool:
        """Whether only a few packets have come, and less than half of a small picture."""
        has_half = self.received > 1 and 2 * self.received >= self.data_packets
        return bool(self.needed) and self.received < _FEW_PACKETS and not has_half

    def memory_bytes(self) -> int:
        """What it holds between two solves."""
        waiting = len(self._waiting) * (self.packet_bytes + _BYTES_PER_WAITING)
        places = len(self._taken) + (len(self.failure.places) if self.failure else 0)
        return _OWN_BYTES + places * _BYTES_PER_PLACE + waiting + self._array_bytes()

    def loss_seen(self) -> float | None:
        """The share of packets lost between the first and the last that came. None if that cannot be told."""
        if self.repeats:  # a packet that was lost once may have come the second time
            return None
        times = self._sending_times(np.fromiter(self._taken, np.int64))
        between = int(np.ptp(times)) - 1 if len(times) else 0
        if between < _SHORTEST_SAMPLE:
            return None
        return 1 - (len(times) - 2) / between

    def data(self) -> bytes:
        raise ValueError("these packets hold a picture and not a file: ask for `restored`")

    @abstractmethod
    def picture(self) -> np.ndarray:
        """The best so far. Raises ValueError if there is none."""

    def missing_pixels(self) -> np.ndarray:
        return np.zeros(self.picture().shape[:2], bool)

    @abstractmethod
    def usable_parts(self) -> int:
        """The tiles, packets or layers that a user can have. Of two states of one picture, the better has more."""

    def layer_count(self) -> int:
        """The layers in `picture`, for a picture on a budget; else 0."""
        return 0

    def is_file(self) -> bool:
        """Whether the user is to get bytes as they were sent, and not a picture."""
        return False

    def content(self) -> Content:
        """The best so far. Raises ValueError if there is none."""
        picture = self.picture()
        return Content(png_bytes(picture, getattr(picture, "icc_profile", None), compact=True), ".png")

    def verdict(self) -> str:
        """Say in a sentence or two what `content` is worth."""
        if self.is_exact():
            what = "file" if self.is_file() else "picture"
            return f"The {what} is restored bit for bit, and has the sender's checksum."
        if self.has_wrong_pixels():
            return (
                "All packets are back, but the picture is wrong: it was sent as a lossless copy, and its pixels lack "
                "the sender's checksum. Have it sent again by a newer erasure2d, or as a file."
            )
        if self.is_complete():
            return "All of the compressed picture is back, and has the sender's checksum."
        return f"{self._shortfall()} At least {counted_are(self.needed, 'more packet')} needed."

    def _promises_pixels(self) -> bool:
        """Whether the sender has given a checksum of the pixels, beside that of the packets' content."""
        return False

    def _hand_over(self) -> None:
        if self._waiting:
            packets = np.frombuffer(b"".join(self._waiting.values()), np.uint8).reshape(-1, self.packet_bytes)
            self._store(np.fromiter(self._waiting, np.int64), packets)
            self._waiting.clear()
        if len(self._taken) > 100 * (self.data_packets + 100):  # endless rounds that never complete it
            self._taken.clear()

    @abstractmethod
    def _shortfall(self) -> str:
        """A sentence on what an unfinished one lacks."""

    @abstractmethod
    def _place_of(self, packet: bytes) -> int | None:
        """Read a packet's place, or return None if it has another header or a place that is never sent."""

    @abstractmethod
    def _store(self, places: np.ndarray, packets: np.ndarray) -> None:
        """Give the decoder the payloads of uint8 (count, packet_bytes)."""

    @abstractmethod
    def _solve(self) -> int:
        """Run the decoder, and tell how many packets are still needed at least."""

    @abstractmethod
    def _has_checksum(self) -> bool:
        """Whether what is now whole agrees with the header."""

    @abstractmethod
    def _array_bytes(self) -> int:
        """Count the bytes of the decoder, if it is made yet, and of other arrays."""

    @abstractmethod
    def _sending_times(self, places: np.ndarray) -> np.ndarray:
        """Keep the places that are sent in a known order, and tell how many such are sent before each."""
