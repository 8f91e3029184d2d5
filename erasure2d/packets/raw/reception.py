"""Raw pixels on their way in: packets of version 1."""

import numpy as np

import codec
from erasure2d.lazy import lazy_property
from erasure2d.packets.checksums import CHECKSUM_BYTES, identity_of
from erasure2d.packets.reception import Reception
from erasure2d.pipeline import bitpacking
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import check_cost
from erasure2d.wording import percent

from .code_names import code_named
from .header import HEADER_BYTES, STREAM_BYTES, Header


class PixelReception(Reception):
    def __init__(self, header: Header, given: codec.Code | None) -> None:
        """Raises ValueError, before anything is allocated, if the code is unknown or the cost too high."""
        code = code_named(header.family, header.bits, header.parameters, given)
        layout = Layout(header.shape, header.dtype, code, header.tile, bool(header.interleave))
        check_cost(layout)
        super().__init__(header.to_bytes(), header.packet_bytes, layout.tile_count)
        self._layout = layout
        self._header = header
        self._is_sent = code.sent(*layout.message_grid[:2]).tobytes()
        self._decoder_bytes = 0

    @lazy_property
    def _decoder(self) -> codec.OnlineDecoder:
        rows, columns, _ = self._layout.message_grid
        decoder = codec.OnlineDecoder(self._layout.code, rows, columns, self._layout.lanes, self._layout.padding)
        self._decoder_bytes = decoder.memory_bytes
        return decoder

    def picture(self) -> np.ndarray:
        return self._layout.picture_from(self._decoder.message)

    def missing_pixels(self) -> np.ndarray:
        return self._layout.pixel_mask(~self._layout.message_tiles(self._decoder.known))

    def usable_parts(self) -> int:
        return int(np.count_nonzero(self._layout.message_tiles(self._decoder.known)))

    def _shortfall(self) -> str:
        return f"Of the pixels, {percent(self.missing_pixels().mean())} are missing and written as 0."

    def _place_of(self, packet: bytes) -> int | None:
        place = int.from_bytes(packet[STREAM_BYTES:HEADER_BYTES])
        is_ours = packet.startswith(self.start) and place < len(self._is_sent) and self._is_sent[place]
        return place if is_ours else None

    def _store(self, places: np.ndarray, packets: np.ndarray) -> None:
        payloads = np.ascontiguousarray(packets[:, HEADER_BYTES:-CHECKSUM_BYTES])
        symbols = bitpacking.from_bytes(payloads, self._header.bits)[:, : self._layout.lanes]
        self._decoder.add(places, symbols)

    def _solve(self) -> int:
        self._decoder.solve()
        return max(1, self._decoder.lacking) if self._decoder.unknown_count else 0

    def _has_checksum(self) -> bool:
        return identity_of(self.picture()) == self._header.identity

    def _array_bytes(self) -> int:
        code_bytes = 50 * self._layout.code.coefficients.size  # its taps
        return len(self._is_sent) + code_bytes + self._decoder_bytes

    def _sending_times(self, places: np.ndarray) -> np.ndarray:
        return self._layout.to_code_order(self._layout.sending_times).ravel()[places]
