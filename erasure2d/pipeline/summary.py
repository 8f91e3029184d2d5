"""A transmission in words."""

from typing import Protocol

import codec
from erasure2d.wording import counted, percent

from .layout import Layout


class Figures(Protocol):
    """The figures that the sentences are made from. A Transmission has them, and explains them."""

    @property
    def exact(self) -> bool: ...

    @property
    def packets_sent(self) -> int: ...

    @property
    def packets_lost(self) -> int: ...

    @property
    def picture_packets(self) -> dict[str, int]: ...


def verdict(result: Figures) -> str:
    if result.exact:
        return f"{packets_lost(result.packets_lost, result.packets_sent)}; picture restored bit for bit."
    tiles = result.picture_packets
    return failure(result.packets_lost, result.packets_sent, tiles["missing"], sum(tiles.values()))


def changes(notes: tuple[str, ...]) -> str:
    """Say what was changed in the picture before sending. The text follows a verdict, so it starts with a space."""
    return " ".join([" Before sending:", *notes]) if notes else ""


def packets_lost(lost: int, sent: int) -> str:
    return f"{lost:,} of {counted(sent, 'packet')} lost"


def failure(lost: int, sent: int, missing: int, tiles: int) -> str:
    """Give the verdict on a picture in which `missing` of the tiles stay lost."""
    if tiles == 1:
        return f"{packets_lost(lost, sent)}; the picture's only tile is still missing."
    share = f"{missing:,} of the picture's {tiles:,} tiles ({percent(missing / tiles)})"
    return f"{packets_lost(lost, sent)}; {share} {'is' if missing == 1 else 'are'} still missing."


def credit(result: Figures, method: str) -> str:
    """Say how many of the tiles each stage of the decoder restored."""
    tiles = result.picture_packets
    stages = codec.DECODERS[method].stages
    first_useful = next((index for index, stage in enumerate(stages) if tiles[stage.key]), None)
    if first_useful is None:
        return "No tile could be restored." if tiles["missing"] else "No tile had to be restored."
    sentences = [f"{stage.name} restored no tile." for stage in stages[:first_useful]]
    clauses = [f"{stages[first_useful].name} restored {counted(tiles[stages[first_useful].key], 'tile')}"]
    for stage in stages[first_useful + 1 :]:
        if tiles[stage.key]:
            clauses.append(f"{stage.name} {tiles[stage.key]:,} more")
        else:
            clauses.append(f"{stage.name} {'could add none' if tiles['missing'] else 'was not needed'}")
    sentences.append(", and ".join(clauses) + ".")
    return " ".join(sentence[0].upper() + sentence[1:] for sentence in sentences)


def settings(layout: Layout, losses: str, method: str, seed: int) -> str:
    """Put the settings in words, for a figure that is shown without the page or the program that made it."""
    code = layout.code
    height, width = layout.shape[:2]
    sentences = [
        f"A 2D convolutional code of rate {code.k}/{code.n} over {code.gf.full_name}, "
        f"with memory {code.mu1} × {code.mu2}, {'interleaved' if layout.interleave else 'in plain order'}.",
        f"{width:,} × {height:,} pixels in {layout.tile} px tiles.",
        f"Losses: {losses}. Seed {seed}.",
        f"Decoder: {codec.DECODERS[method].title.lower()}.",
    ]
    if code.systematic_components is None:
        sentences.append("This code sends no tile as it is, so “Damaged” shows the same losses without a code.")
    return " ".join(sentences)
