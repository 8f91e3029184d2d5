"""A file, or a picture in layers, on its way in: packets of version 2."""

import numpy as np

import codec
from erasure2d.link.limits import TooLargeError
from erasure2d.pictures.intake import load_picture
from erasure2d.pictures.picture import Picture

from .header import CHECKSUM_BYTES, identity_of
from .layered_picture import LayeredPicture
from .pieces import whole_pieces
from .reception import Reception
from .source_header import MAX_SOURCE_BYTES, PLACE_BITS, SOURCE_HEADER_BYTES, SourceHeader, source_identity


class SourceReception(Reception):
    def __init__(self, header: SourceHeader) -> None:
        """Raises TooLargeError before anything is allocated."""
        if (size := header.packets * header.payload_bytes) > MAX_SOURCE_BYTES:
            raise TooLargeError(f"These packets claim {size:,} bytes, and the limit is {MAX_SOURCE_BYTES // 2**20} MB.")
        super().__init__(header.to_bytes(), header.packet_bytes, header.packets)
        self.header = header
        self.decoder = codec.PuncturedDecoder(header.grid, header.payload_bytes)
        self.beginning = np.empty((0, header.payload_bytes), np.uint8)  # the source, up to its first unknown packet
        self._blank = int.from_bytes(self.start)
        self._padding = range(header.packets, header.grid.cells)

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


class FileReception(SourceReception):
    def data(self) -> bytes:
        if self.needed:
            raise ValueError(f"the file is not complete: at least {self.needed:,} more packets are needed")
        content = self._content()
        if content is None:
            raise ValueError("the file is malformed: it claims more bytes than its packets hold")
        return bytes(content)

    def picture(self) -> Picture:
        return load_picture(self.data())

    def is_exact(self) -> bool:
        return self.is_complete() and self._content() is not None

    def _content(self) -> memoryview | None:
        return next(whole_pieces(self.beginning), None)


class LayeredReception(SourceReception):
    _decoded: tuple[int, Picture] | None = None  # the latest picture, after its count of layers

    def layer_count(self) -> int:
        """Of those that are whole, with all before them."""
        layered = self._layered()
        return len(layered.layers) if layered else 0

    def picture(self) -> Picture:
        return self._shared_picture().copy()

    def is_exact(self) -> bool:
        if not self.is_complete():
            return False
        try:
            layered = self._layered()
            promised = layered.facts.identity if layered else None
            return promised is not None and identity_of(self._shared_picture()) == promised
        except ValueError:  # it is malformed
            return False

    def _shared_picture(self) -> Picture:
        layered = self._layered()
        if layered is None and not self.needed:
            raise ValueError("the compressed picture is malformed: it has no layer")
        if layered is None:
            raise ValueError("too few packets have arrived for even the coarsest picture")
        if self._decoded is None or self._decoded[0] != len(layered.layers):
            self._decoded = (len(layered.layers), layered.decode())
        return self._decoded[1]

    def _layered(self) -> LayeredPicture | None:
        return LayeredPicture.read(self.beginning)
