"""From packets back to a picture. A receiver sees bytes only."""

import numpy as np

import codec
from erasure2d.link import bitpacking
from erasure2d.link.layout import Layout
from erasure2d.link.limits import TooLargeError, check_cost
from erasure2d.pictures.picture import MAX_PIXELS

from .code_names import code_named
from .header import CHECKSUM_BYTES, HEADER_BYTES, MAGIC, START, STREAM_BYTES, VERSION, Header, identity_of, is_sealed

_BATCH_BYTES = 1 << 22


class Receiver:
    """Puts together the picture of the first sound packet that it is fed.

    `code` is needed only where a header cannot name it. Packets are solved when a result is asked
    for, and only as far as they bring news. One thread at a time may use a receiver.

    >>> from erasure2d import sample_picture, to_packets
    >>> receiver = Receiver()
    >>> all(receiver.feed(packet) for number, packet in enumerate(to_packets(sample_picture())) if number % 3)
    True
    >>> receiver.complete, receiver.restored.shape
    (True, (512, 512, 3))
    """

    def __init__(self, code: codec.Code | None = None) -> None:
        if code is not None and not isinstance(code, codec.Code):
            raise TypeError(f"code must be a codec.Code, got {type(code).__name__}")
        self._code = code
        self._reception: _Reception | None = None

    def feed(self, packet: bytes) -> bool:
        """Take a packet, in any order. False if it is damaged or another picture's; a repeat is True.

        Until a picture is begun, a sound packet that cannot be used raises ValueError with the cause:
        a size past the limits, a code that is not given, or a newer format. The receiver stays usable.
        """
        if not isinstance(packet, bytes):
            packet = memoryview(packet).tobytes()
        if len(packet) <= HEADER_BYTES + CHECKSUM_BYTES or not is_sealed(packet):
            return False
        reception = self._reception or _begin(packet, self._code)
        if reception is None or not reception.take(packet):
            return False
        self._reception = reception
        return True

    @property
    def complete(self) -> bool:
        """Whether every pixel is restored, and the picture has the sender's checksum."""
        return self._reception is not None and self._reception.is_complete()

    @property
    def restored(self) -> np.ndarray:
        """Every pixel that the packets so far determine; the others are 0."""
        return self._solved().pixels()

    @property
    def missing_pixels(self) -> np.ndarray:
        """bool (height, width): the holes in `restored`."""
        reception = self._solved()
        return reception.layout.pixel_mask(~reception.layout.message_tiles(reception.decoder.known))

    @property
    def packets_needed(self) -> int:
        """No fewer further packets can complete the picture."""
        return self._solved().needed

    def _solved(self) -> "_Reception":
        if self._reception is None:
            raise ValueError("no sound packet has arrived yet, so nothing is known of the picture")
        self._reception.solve()
        if self._reception.is_forged:
            raise ValueError("the picture does not have the sender's checksum: a packet was altered and sealed again")
        return self._reception


def _begin(packet: bytes, given: codec.Code | None) -> "_Reception | None":
    if packet.startswith(MAGIC) and packet[len(MAGIC)] > VERSION:
        raise ValueError(f"these packets are of version {packet[len(MAGIC)]}; a newer erasure2d may read them")
    header = Header.read(packet)
    if not packet.startswith(START) or not header.is_possible:
        return None
    if header.height * header.width > MAX_PIXELS:
        raise TooLargeError(
            f"These packets claim {header.width:,} × {header.height:,} pixels, "
            f"and the limit is {MAX_PIXELS // 10**6} megapixels."
        )
    if len(packet) != header.packet_bytes:
        return None
    code = code_named(header.family, header.bits, header.parameters, given)
    layout = Layout(header.shape, header.dtype, code, header.tile, bool(header.interleave))
    check_cost(layout)
    return _Reception(header, layout)


class _Reception:
    """One picture on its way in."""

    def __init__(self, header: Header, layout: Layout) -> None:
        self.layout, self._header = layout, header
        self._start, self._size = header.to_bytes(), header.packet_bytes
        rows, columns, _ = layout.message_grid
        self.decoder = codec.OnlineDecoder(layout.code, rows, columns, layout.lanes)
        self._is_sent = layout.code.sent(rows, columns).tobytes()
        self._is_taken = bytearray(len(self._is_sent))
        self._waiting: dict[int, bytes] = {}  # packets by place, which go to the decoder in batches
        self._unsolved = 0  # packets since the last `solve`
        self._padding = layout.padding_places
        self.needed = layout.tile_count  # as of the last `solve`
        self.is_forged = False

    def take(self, packet: bytes) -> bool:
        place = int.from_bytes(packet[STREAM_BYTES:HEADER_BYTES])
        is_ours = len(packet) == self._size and packet.startswith(self._start)
        if not (is_ours and place < len(self._is_sent) and self._is_sent[place]):
            return False
        if self.needed and not self._is_taken[place]:
            self._is_taken[place], self._waiting[place] = True, packet
            self._unsolved += 1
            if len(self._waiting) * self._size > _BATCH_BYTES:
                self._hand_over()
        return True

    def is_complete(self) -> bool:
        if self._unsolved >= self.needed:  # else there is no need to look
            self.solve()
        return not self.needed and not self.is_forged

    def solve(self) -> None:
        if not self._unsolved:
            return
        self._hand_over()
        self._unsolved = 0
        if self.decoder.solve():
            unknown_padding = np.count_nonzero(~self.decoder.known[self._padding])
            is_whole = self.decoder.unknown_count == unknown_padding
            self.needed = 0 if is_whole else max(1, self.decoder.lacking - int(unknown_padding))
            self.is_forged = is_whole and identity_of(self.pixels()) != self._header.identity

    def pixels(self) -> np.ndarray:
        return self.layout.unpack(self.decoder.message)

    def _hand_over(self) -> None:
        if self._waiting:
            packets = np.frombuffer(b"".join(self._waiting.values()), np.uint8).reshape(-1, self._size)
            payloads = np.ascontiguousarray(packets[:, HEADER_BYTES:-CHECKSUM_BYTES])
            symbols = bitpacking.to_symbols(payloads, self._header.bits)[:, : self.layout.lanes]
            self.decoder.add(np.fromiter(self._waiting, np.int64), symbols)
            self._waiting.clear()
