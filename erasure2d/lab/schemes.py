"""The schemes that comparisons, sweeps and the race know. Their keys are in links and in CSV files."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

import channel
import codec
from erasure2d.link.layout import Layout
from erasure2d.link.transmission import draw_losses

from . import stream_rivals
from .rivals import RS_BLOCK, convolutional_rows, reed_solomon_blocks

SCHEMES = ("none", "inpaint", "rows", "reed-solomon", "paper", "exact", "blocks", "window", "xor", "mdp")
RIVALS = {"rows": convolutional_rows, "reed-solomon": reed_solomon_blocks}  # real codes in our own packets' places
STREAMS = ("reed-solomon", "blocks", "window", "xor")  # those that also exist as streams in time
OURS = ("paper", "exact")
WHOLE_PICTURE = 0  # as a block's length


class Lengths(NamedTuple):
    """Of the schemes "blocks", in packets, and "window", in tiles."""

    block: int = 1024
    window: int = 256

    def block_packets(self, layout: Layout) -> int:
        return self.block or layout.packet_count


def title(scheme: str, lengths: Lengths) -> str:
    return {
        "none": "No code",
        "inpaint": "No code, holes guessed",
        "rows": "1D convolutional code",
        "reed-solomon": f"Reed-Solomon, blocks of {RS_BLOCK}",
        "paper": "2D code, paper's algorithm",
        "exact": "2D code, exact decoder",
        "blocks": f"Reed-Solomon, blocks of {lengths.block:,}" if lengths.block else "Reed-Solomon, one block",
        "window": f"Sliding window of {lengths.window:,}",
        "xor": "Row and column XOR",
        "mdp": "MDP code, paper's algorithm",
    }[scheme]


def distinct(schemes: tuple[str, ...], lengths: Lengths) -> tuple[str, ...]:
    """Without the second of two that these lengths make the same."""
    return tuple({title(scheme, lengths): scheme for scheme in schemes}.values())


def stream(scheme: str, layout: Layout, lengths: Lengths) -> stream_rivals.Stream:
    """One of STREAMS, for the tiles and the packet budget of `layout`."""
    tiles, budget = layout.tile_count, layout.packet_count
    if scheme == "xor":
        return stream_rivals.xor_parity(tiles)
    if scheme == "window":
        return stream_rivals.sliding_window(tiles, budget, lengths.window)
    return stream_rivals.reed_solomon(tiles, budget, lengths.block_packets(layout) if scheme == "blocks" else RS_BLOCK)


def with_mdp_code(layout: Layout) -> Layout:
    return replace(layout, code=codec.mdp_code(), interleave=True)


def same_losses(other: Layout, layout: Layout, lost: np.ndarray) -> np.ndarray:
    """The losses `lost` of `layout`, met at the same times by the packets of `other`."""
    return draw_losses(other, channel.Trace(lost[layout.sent]), 0)
