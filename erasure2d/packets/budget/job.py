"""What the lossless and the lossy sender of one picture share. Their budgets count packets."""

import zlib
from typing import NamedTuple

from codec import SourceGrid
from erasure2d.packets.files.header import LAYERED, MAX_SOURCE_BYTES, MAX_SOURCE_PACKETS, payload_bytes
from erasure2d.packets.files.pieces import join_pieces
from erasure2d.packets.files.repair import Band, equal_bands
from erasure2d.packets.files.sending import Sending
from erasure2d.pictures.colour import fitting_profile, is_like_srgb
from erasure2d.pictures.picture import Picture

from .pieces import OPENING_PIECES, Facts, opening_bytes
from .plan import LayerPlan, SizeBounds

_FIRST_LAYER_BYTES, _LAYER_BYTES = 80, 24  # the least that a layer adds, beyond an empty one
_MOST_LOSS_TOLERATED = 0.8  # spare bytes go to repair until all of a lossless copy tolerates this


class BudgetedPicture(NamedTuple):
    sending: Sending
    picture: Picture  # as it was compressed: the sender's, unless its colours or depth were changed, with our notes
    is_lossless: bool
    layer_count: int
    price: str | None = None  # a sentence, if a lossless copy has left too little for repair


class Job:
    """With `equal`, every layer gets the same repair: a rival for the page. At a planned loss of 0 that is no code."""

    def __init__(self, picture: Picture, packet_size: int, loss: float, equal: bool) -> None:
        self.picture = picture
        self.packet_size = packet_size
        self.payload = payload_bytes(packet_size)
        self.loss = loss
        self.equal = equal
        self.most_packets = min(MAX_SOURCE_PACKETS, MAX_SOURCE_BYTES // self.payload)  # of a source
        profile = fitting_profile(picture.icc_profile, picture)
        self.profile = None if profile is None or is_like_srgb(profile) else profile
        self.packed_profile = zlib.compress(self.profile, 9) if self.profile else b""

    def size_bounds(self, packed_profile: bytes) -> SizeBounds:
        facts = Facts.of(self.picture)
        empty = facts.coding.empty_layer_bytes
        return SizeBounds(
            first_layer=self.packets_for(opening_bytes(facts, packed_profile) + empty + _FIRST_LAYER_BYTES),
            further_layer=self.packets_for(2 * empty + _LAYER_BYTES),
            source=self.most_packets,
        )

    def packets_for(self, size: int) -> int:
        return -(-size // self.payload)

    @property
    def ample_loss(self) -> float:
        return max(self.loss, _MOST_LOSS_TOLERATED)

    def ample_repair(self, grid: SourceGrid) -> Band:
        """One band, with all the repair that spare bytes may buy."""
        (band,) = equal_bands(grid, self.ample_loss)
        return band

    def in_layers(self, picture: Picture, pieces: list[bytes], plan: LayerPlan, is_lossless: bool) -> BudgetedPicture:
        sending = Sending(LAYERED, self.packet_size, join_pieces(pieces, plan.packets, self.payload), plan.bands)
        return BudgetedPicture(sending, picture, is_lossless, len(pieces) - OPENING_PIECES)
