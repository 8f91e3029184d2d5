"""One picture and one draw of losses, under every scheme."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

import channel
import codec
from erasure2d.link.limits import check_cost
from erasure2d.link.transmission import EncodedPicture, receive, without_pixels
from erasure2d.pictures.picture import Picture

from .inpainting import guess
from .rivals import LONGEST_DECODED, Rival, count_blocks, reed_solomon_blocks
from .schemes import OURS, RIVALS, Lengths, stream, with_mdp_code


class Outcome(NamedTuple):
    picture: np.ndarray
    missing_tiles: np.ndarray  # guessed tiles count as missing
    packets_sent: int
    decode_seconds: float | None = None  # None if no pixels were decoded
    is_guessed: bool = False


def outcome(scheme: str, encoded: EncodedPicture, lost: np.ndarray, lengths: Lengths) -> Outcome:
    """One of SCHEMES, under the losses `lost` of our own packets. Rivals are interleaved, which is their best.

    Long blocks are counted. The window and XOR parity are solved on their equations, without the
    pixels. Every other code really encodes and decodes the picture.
    """
    layout = encoded.layout
    in_time, length = lost[layout.sent], lengths.block_packets(layout)
    if scheme in (*OURS, "mdp"):
        if scheme == "mdp":
            check_cost(other := with_mdp_code(layout))
            encoded = EncodedPicture(Picture(encoded.pixels), other)
        result = encoded.send(channel.Trace(in_time), scheme if scheme in OURS else "paper", 0)
        return Outcome(result.restored, result.grid.missing_tiles, result.packets_sent, result.decode_seconds)
    if scheme in RIVALS:
        return _through_rival(RIVALS[scheme](layout), encoded, lost)
    if scheme == "blocks" and length <= LONGEST_DECODED:
        return _through_rival(reed_solomon_blocks(layout, length), encoded, lost)

    if scheme == "blocks":
        missing, sent = count_blocks(layout, length, lost), len(in_time)
    elif scheme in ("window", "xor"):
        rival = stream(scheme, layout, lengths)
        missing, sent = rival.timeline(in_time, True).delays.reshape(layout.tiles) < 0, rival.packets
    else:
        missing = layout.carried_tiles(lost)
        sent = missing.size
    holes = layout.pixel_mask(missing)
    picture = without_pixels(encoded.pixels, holes)
    guessed = guess(picture, holes) if scheme == "inpaint" else None
    return Outcome(picture if guessed is None else guessed, missing, sent, is_guessed=guessed is not None)


def ranking(ours: int, rivals: dict[str, int]) -> tuple[str, str]:
    """A headline and its reason, from the tiles that the 2D code and each named rival leave lost."""
    better, level, worse = (
        [name for name, count in rivals.items() if np.sign(count - ours) == sign] for sign in (-1, 0, 1)
    )
    parts = [
        f"{words} {'; '.join(name + f' ({rivals[name]:,})' * (names is not level) for name in names)}."
        for words, names in (("Better:", better), ("Level:", level), ("Worse:", worse))
        if names
    ]
    headline = (
        "A rival wins here" if better else "A tie at the top" if level else "The 2D code wins against these rivals"
    )
    return headline, " ".join([f"With the exact decoder, the 2D code leaves {ours:,} tiles lost.", *parts])


def _through_rival(rival: Rival, encoded: EncodedPicture, lost: np.ndarray) -> Outcome:
    plain = replace(encoded.layout, code=codec.default_code(), interleave=False)  # tiles of bytes, in raster order
    word = rival.code.encode(rival.message(plain.pack(encoded.pixels).reshape(-1, plain.lanes)))
    decoded, seconds = receive(rival.code, word, rival.erased(lost), "exact")
    picture = plain.unpack(rival.by_tile(decoded.message).reshape(*plain.message_grid, -1))
    missing = ~rival.by_tile(decoded.known).reshape(plain.tiles)
    return Outcome(picture, missing, int((rival.places >= 0).sum()), seconds)
