"""A source on its way in, and the plainest one: a file."""

import numpy as np

import codec
from erasure2d.lazy import lazy_property
from erasure2d.link.limits import TooLargeError
from erasure2d.pictures.formats import extension_of
from erasure2d.pictures.intake import load_picture
from erasure2d.pictures.picture import Picture
from erasure2d.pictures.varints import varint
from erasure2d.wire.checksums import CHECKSUM_BYTES
from erasure2d.wire.reception import Content, Reception
from erasure2d.wording import percent

from .header import MAX_SOURCE_BYTES, PLACE_BITS, SOURCE_HEADER_BYTES, SourceHeader, source_identity
from .pieces import whole_pieces
from .repair import scattered


class SourceReception(Reception):
    def __init__(self, header: SourceHeader) -> None:
        """Raises TooLargeError before anything is allocated."""
        if (size := header.packets * header.payload_bytes) > MAX_SOURCE_BYTES:
            raise TooLargeError(f"These packets claim {size:,} bytes, and the limit is {MAX_SOURCE_BYTES // 2**20} MB.")
        super().__init__(header.to_bytes(), header.packet_bytes, header.packets)
        self.header = header
        self._decoder_bytes = 0
        self.beginning = np.empty((0, header.payload_bytes), np.uint8)  # the source, up to its first unknown packet
        self._blank = int.from_bytes(self.start)
        self._padding = range(header.packets, header.grid.cells)

    @lazy_property
    def decoder(self) -> codec.PuncturedDecoder:
        decoder = codec.PuncturedDecoder(self.header.grid, self.header.payload_bytes)
        self._decoder_bytes = decoder.memory_bytes
        return decoder

    def _place_of(self, packet: bytes) -> int | None:
        place = int.from_bytes(packet[:SOURCE_HEADER_BYTES]) ^ self._blank
        return None if place >> PLACE_BITS or place in self._padding else place

    def _store(self, places: np.ndarray, packets: np.ndarray) -> None:
        self.decoder.add(places, packets[:, SOURCE_HEADER_BYTES:-CHECKSUM_BYTES])

    def _solve(self) -> int:
        self.decoder.solve()
        known = self.decoder.known
        first_unknown = int(known.argmin()) if self.decoder.lacking else len(known)
        if first_unknown > len(self.beginning):
            self.beginning = self.decoder.source[:first_unknown].copy()
        return self.decoder.lacking

    def _has_checksum(self) -> bool:
        return source_identity(self.beginning) == self.header.identity

    def _array_bytes(self) -> int:
        return self._decoder_bytes + self.beginning.nbytes

    def _sending_times(self, places: np.ndarray) -> np.ndarray:
        """Only the source packets have an order that the header tells."""
        times = np.argsort(scattered(self.header.packets))
        return times[places[places < self.header.packets]]


class FileReception(SourceReception):
    def data(self) -> bytes:
        if self.needed:
            raise ValueError(f"the file is not complete: at least {self.needed:,} more packets are needed")
        content = self._first_piece()
        if content is None:
            raise ValueError("the file is malformed: it claims more bytes than its packets hold")
        return bytes(content)

    def _data_with_holes(self) -> bytes:
        """Of an unfinished file: 0 where a packet is unknown. Without its first packet, it may end in spare zeros."""
        known = self.decoder.known
        if not known.any():
            raise ValueError(f"no part of the file is known: at least {self.needed:,} more packets are needed")
        source = self.decoder.source * known[:, None]
        if known[0] and (content := next(whole_pieces(source), None)):
            return bytes(content)
        return source.tobytes()[len(varint(source.size)) :]

    def usable_parts(self) -> int:
        return int(np.count_nonzero(self.decoder.known))

    def picture(self) -> Picture:
        return load_picture(self.data())

    def is_exact(self) -> bool:
        return self.is_complete() and self._first_piece() is not None

    def is_file(self) -> bool:
        return True

    def content(self) -> Content:
        data = self._data_with_holes() if self.needed else self.data()
        return Content(data, extension_of(data))

    def _shortfall(self) -> str:
        return f"Of the file, {percent(1 - self.usable_parts() / self.data_packets)} is missing and written as 0."

    def _first_piece(self) -> memoryview | None:
        return next(whole_pieces(self.beginning), None)
