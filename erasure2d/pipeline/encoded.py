"""The steps of `transmit` in two halves, so that the page encodes a picture once and sends it at every move."""

import numpy as np

from channel import Loss
from erasure2d.pictures.picture import Picture

from . import summary
from .layout import Layout
from .steps import Planned, draw_losses, receive
from .transmission import PacketGrid, Transmission


class EncodedPicture:
    """A picture's codeword, ready to be sent any number of times."""

    def __init__(self, picture: Picture, layout: Layout) -> None:
        self.pixels = np.asarray(picture)
        self.icc_profile, self.notes = picture.icc_profile, picture.notes
        self.layout = layout
        self.word = layout.code.encode(layout.pack(self.pixels))

    def send(self, loss: Loss, method: str, seed: int, planned: Planned | None = None) -> Transmission:
        """`planned` must be for the same layout, losses and method."""
        layout = self.layout
        lost = draw_losses(layout, loss, seed)
        erased = layout.to_code_order(lost)
        decoded, seconds = receive(layout.code, self.word, erased, method, layout.padding, planned)
        restored = layout.unpack(decoded.message)
        is_all_known = bool(layout.message_tiles(decoded.known).all())
        return Transmission(
            original=self.pixels,
            restored=restored,
            exact=is_all_known and np.array_equal(restored, self.pixels),
            plan=decoded.plan,
            decode_seconds=seconds,
            grid=PacketGrid(layout, lost, decoded.plan),
            icc_profile=self.icc_profile,
            settings=summary.settings(layout, repr(loss), method, seed),
            notes=self.notes,
        )
