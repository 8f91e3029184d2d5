"""A source on its way in, whatever it holds."""

import numpy as np

import codec
from erasure2d.lazy import lazy_property
from erasure2d.packets.checksums import CHECKSUM_BYTES
from erasure2d.packets.reception import Reception
from erasure2d.pipeline.limits import TooLargeError

from .header import MAX_SOURCE_BYTES, PLACE_BITS, SOURCE_HEADER_BYTES, SourceHeader, source_identity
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
