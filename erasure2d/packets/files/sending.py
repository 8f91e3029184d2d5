"""From a source and its protection to packets of version 2."""

import numbers
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

import codec
from erasure2d.packets.checksums import sealed

from .header import (
    FILE,
    LARGEST_PACKET,
    PLACE_BITS,
    SMALLEST_PACKET,
    SOURCE_HEADER_BYTES,
    SourceHeader,
    source_identity,
)
from .repair import COMPONENTS_PER_ROUND, Band, repair_places, scattered, total_sent

DEFAULT_PACKET_SIZE = 1200
DEFAULT_PLANNED_LOSS = 0.2
MAX_PLANNED_LOSS = 0.9


@dataclass(frozen=True, eq=False)
class Sending:
    """A source that is ready to be sent, in any number of rounds."""

    kind: int
    packet_size: int
    source: np.ndarray  # uint8 (packets, payload bytes)
    bands: list[Band]

    @property
    def packet_count(self) -> int:
        """The number of packets in each round."""
        return total_sent(self.bands)

    def packets(self, round_number: int = 0) -> Iterator[bytes]:
        """Give a round's packets in sending order. A round that has no places left raises ValueError at once."""
        header = SourceHeader(self.packet_size, self.kind, len(self.source), source_identity(self.source))
        round_number = whole_number("round_number", round_number)
        rounds = (2**PLACE_BITS // header.grid.cells - 1) // COMPONENTS_PER_ROUND
        if not 0 <= round_number < rounds:
            raise ValueError(f"the round must be from 0 to {rounds - 1:,} for this many packets, got {round_number}")
        return self._packets(header, round_number)

    def _packets(self, header: SourceHeader, round_number: int) -> Iterator[bytes]:
        repairs = repair_places(header.grid, self.bands, round_number)
        source_bytes = self.source.ravel().data
        repair_bytes = codec.repair_packets(header.grid, self.source, repairs).ravel().data
        sources = len(self.source) if round_number == 0 else 0
        places = [*range(sources), *repairs.tolist()]
        blank, size = int.from_bytes(header.to_bytes()), header.payload_bytes
        for index in self._sending_order(sources, len(repairs)).tolist():
            if index < sources:
                payload = source_bytes[index * size : (index + 1) * size]
            else:
                payload = repair_bytes[(index - sources) * size : (index - sources + 1) * size]
            yield sealed((blank | places[index]).to_bytes(SOURCE_HEADER_BYTES) + payload)

    def _sending_order(self, sources: int, repairs: int) -> np.ndarray:
        """Indices of the source packets and then the repair packets. Any burst is spread over the whole grid."""
        order = np.concatenate([scattered(sources), sources + scattered(repairs)])
        if self.kind == FILE:  # the source goes first: where nothing is lost, nothing need be solved
            return order
        # Both kinds are spread over the whole time, so that every stretch of it has its share of each layer.
        times = np.concatenate([(np.arange(count) + 0.5) / max(count, 1) for count in (sources, repairs)])
        return order[np.argsort(times, kind="stable")]


def checked_size_and_loss(packet_size: int, planned_loss: float) -> tuple[int, float]:
    """Return both as plain Python numbers, or raise an error that names the cause."""
    packet_size = whole_number("packet_size", packet_size)
    if not SMALLEST_PACKET <= packet_size <= LARGEST_PACKET:
        raise ValueError(
            f"the packet size must be from {SMALLEST_PACKET} to {LARGEST_PACKET:,} bytes, got {packet_size:,}"
        )
    if not isinstance(planned_loss, numbers.Real):
        raise TypeError(f"planned_loss must be a number such as 0.2, got {planned_loss!r}")
    if not 0 <= planned_loss <= MAX_PLANNED_LOSS:
        raise ValueError(f"the planned loss must be from 0 to {MAX_PLANNED_LOSS}, which is 90%; got {planned_loss}")
    return packet_size, float(planned_loss)


def whole_number(name: str, value: int) -> int:
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, got {value!r}")
    return int(value)
