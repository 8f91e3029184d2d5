"""The steps of `transmit` in two halves, so that the page can encode a picture once and send it at every move."""

import numpy as np

from channel import Loss
from erasure2d.pictures.picture import Picture

from . import bitpacking, summary
from .layout import Layout
from .steps import Planned, draw_losses, timed_decode
from .transmission import PacketGrid, Transmission


class EncodedPicture:
    """A picture's codeword, ready to be sent any number of times."""

    def __init__(self, picture: Picture, layout: Layout) -> None:
        self.picture = picture
        self.pixels = np.asarray(picture)  # the same memory, without the notes and the colour profile
        self.layout = layout
        self.word = layout.code.encode(layout.symbols_from(self.pixels))

    def first_bytes(self) -> np.ndarray:
        """Read the first byte of every packet, as uint8 word_grid in sending order."""
        bits = self.layout.code.bits
        lanes = bitpacking.lane_count(1, bits)
        first = bitpacking.to_bytes(self.word[..., :lanes].reshape(-1, lanes), bits, 1)
        return self.layout.to_sending_order(first.reshape(self.layout.word_grid))

    def send(self, loss: Loss, method: str, seed: int, planned: Planned | None = None) -> Transmission:
        """Lose packets and decode the rest. `planned` must be for the same layout, losses and method."""
        layout = self.layout
        lost = draw_losses(layout, loss, seed)
        erased = layout.to_code_order(lost)
        received = self.word.copy()
        received[erased] = 0

        decoded, seconds = timed_decode(layout.code, received, erased, method, layout.padding, planned)
        del received  # to make room for the picture
        restored = layout.picture_from(decoded.message)

        settings = summary.settings(layout, str(loss), method, seed)
        return Transmission.of(self.picture, restored, PacketGrid(layout, lost, decoded.plan), seconds, settings)
