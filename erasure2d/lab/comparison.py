"""One picture and one draw of losses, under every scheme."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

import codec
from channel import Loss
from erasure2d.link.transmission import EncodedPicture, draw_losses, receive, without_pixels

from .inpainting import guess
from .rivals import Rival, convolutional_rows, reed_solomon_blocks

SCHEMES = {
    "none": "No code",
    "inpaint": "No code, holes guessed",
    "rows": "1D convolutional code",
    "reed-solomon": "Reed-Solomon blocks",
    "paper": "2D code, paper's algorithm",
    "exact": "2D code, exact decoder",
}
RIVALS = {"rows": convolutional_rows, "reed-solomon": reed_solomon_blocks}
OURS = ("paper", "exact")


class Outcome(NamedTuple):
    scheme: str
    picture: np.ndarray
    missing_tiles: np.ndarray  # guessed tiles count as missing
    packets_sent: int
    decode_seconds: float | None = None
    is_guessed: bool = False


def compare(encoded: EncodedPicture, loss: Loss, seed: int) -> Iterator[Outcome]:
    """The outcome of each of SCHEMES in turn. Every code really encodes and decodes the picture."""
    layout = encoded.layout
    lost = draw_losses(layout, loss, seed)
    lost_tiles, sent = layout.carried_tiles(lost), int(layout.sent.sum())
    yield from _uncoded(encoded, lost_tiles)
    for scheme, build in RIVALS.items():
        yield _through_rival(scheme, build(layout), encoded, lost)
    for method in OURS:
        result = encoded.send(loss, method, seed)
        yield Outcome(method, result.restored, result.grid.missing_tiles, sent, result.decode_seconds)


def _uncoded(encoded: EncodedPicture, lost_tiles: np.ndarray) -> Iterator[Outcome]:
    holes = encoded.layout.pixel_mask(lost_tiles)
    damaged = without_pixels(encoded.pixels, holes)
    yield Outcome("none", damaged, lost_tiles, lost_tiles.size)
    guessed = guess(damaged, holes)
    picture = damaged if guessed is None else guessed
    yield Outcome("inpaint", picture, lost_tiles, lost_tiles.size, is_guessed=guessed is not None)


def _through_rival(scheme: str, rival: Rival, encoded: EncodedPicture, lost: np.ndarray) -> Outcome:
    plain = replace(encoded.layout, code=codec.default_code(), interleave=False)  # tiles of bytes, in raster order
    word = rival.code.encode(rival.message(plain.pack(encoded.pixels).reshape(-1, plain.lanes)))
    decoded, seconds = receive(rival.code, word, rival.erased(lost), "exact")
    picture = plain.unpack(rival.by_tile(decoded.message).reshape(*plain.message_grid, -1))
    missing = ~rival.by_tile(decoded.known).reshape(plain.tiles)
    return Outcome(scheme, picture, missing, int((rival.places >= 0).sum()), seconds)
