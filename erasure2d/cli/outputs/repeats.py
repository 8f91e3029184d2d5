"""Telling a picture that is sent again from the last packets of the sending that completed it."""

import time

from erasure2d.packets.versions import round_of, whole_header

# So many packets are remembered. A second sending brings one of them again, unless nearly all is lost.
_REMEMBERED = 16
_PAUSE_SECONDS = 10  # After this much silence, a picture that comes yet again is reported again.


class Repeats:
    """Notices when one picture is sent again."""

    def __init__(self, is_from_earlier: bool = False) -> None:
        # If an earlier run completed it, every packet belongs to another sending.
        self._is_from_earlier = is_from_earlier
        self._headers: set[bytes] = set()
        self._round: int | None = None
        self._is_told = False
        self._heard_at = 0.0

    def remember(self, packet: bytes) -> None:
        if len(self._headers) < _REMEMBERED:
            self._headers.add(whole_header(packet))

    def completed_by(self, packet: bytes) -> None:
        self._round = round_of(packet)

    def is_news(self, packet: bytes) -> bool:
        """Take a sound packet of the complete picture. Returns True once for each time that it is sent again."""
        now = time.monotonic()
        if now - self._heard_at > _PAUSE_SECONDS:
            self._is_told = False
        self._heard_at = now
        if self._is_told:
            return False
        is_repeat = whole_header(packet) in self._headers
        self._is_told = self._is_from_earlier or is_repeat or round_of(packet) != self._round
        self.remember(packet)
        return self._is_told
