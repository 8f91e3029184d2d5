"""What a receiver does alike for every kind of packet: it collects them, and solves only when that can pay."""

from abc import ABC, abstractmethod

import numpy as np

_BATCH_BYTES = 1 << 19


class Reception(ABC):
    """One picture or file on its way in. Results are as of the last `solve`."""

    def __init__(self, start: bytes, packet_bytes: int, needed: int) -> None:
        self.start = start  # a header with the place left out
        self.packet_bytes = packet_bytes
        self.needed = needed  # no fewer further packets can complete it
        self.is_forged = False
        self._waiting: dict[int, bytes] = {}  # packets by place, which go to the decoder in batches
        self._taken: set[int] = set()
        self._unsolved = 0  # packets since the last `solve`

    def take(self, packet: bytes) -> bool:
        """False if a sound packet is not one of ours."""
        place = self._place_of(packet) if len(packet) == self.packet_bytes else None
        if place is None:
            return False
        if self.needed and place not in self._taken:
            self._taken.add(place)
            self._waiting[place] = packet
            self._unsolved += 1
            if len(self._waiting) * self.packet_bytes > _BATCH_BYTES:
                self._hand_over()
        return True

    def is_complete(self) -> bool:
        if self._unsolved >= self.needed:  # else there is no need to look
            self.solve()
        return not self.needed and not self.is_forged

    def solve(self) -> None:
        if self._unsolved:
            self._hand_over()
            self._unsolved = 0
            self.needed = self._solve()
            self.is_forged = not self.needed and not self._has_checksum()

    def is_exact(self) -> bool:
        return self.is_complete()

    def data(self) -> bytes:
        raise ValueError("these packets hold a picture and not a file: ask for `restored`")

    @abstractmethod
    def picture(self) -> np.ndarray:
        """The best so far. Raises ValueError if there is none."""

    def missing_pixels(self) -> np.ndarray:
        return np.zeros(self.picture().shape[:2], bool)

    def _hand_over(self) -> None:
        if self._waiting:
            packets = np.frombuffer(b"".join(self._waiting.values()), np.uint8).reshape(-1, self.packet_bytes)
            self._store(np.fromiter(self._waiting, np.int64), packets)
            self._waiting.clear()

    @abstractmethod
    def _place_of(self, packet: bytes) -> int | None:
        """None if it has another header, or a place that is never sent."""

    @abstractmethod
    def _store(self, places: np.ndarray, packets: np.ndarray) -> None:
        """Give the decoder the payloads of uint8 (count, packet_bytes)."""

    @abstractmethod
    def _solve(self) -> int:
        """Run the decoder, and tell how many packets are still needed at least."""

    @abstractmethod
    def _has_checksum(self) -> bool:
        """Whether what is now whole agrees with the header."""
