"""A transmission in words, and as a notebook shows it."""

from typing import TYPE_CHECKING

import codec
from erasure2d.pictures.png import data_url
from erasure2d.pictures.screen import Screen, screen_png
from erasure2d.wording import counted, percent

if TYPE_CHECKING:
    from .transmission import Transmission


def verdict(result: "Transmission") -> str:
    if result.exact:
        return f"{packets_lost(result.packets_lost, result.packets_sent)}; picture restored bit for bit."
    tiles = result.picture_packets
    return failure(result.packets_lost, result.packets_sent, tiles["missing"], sum(tiles.values()))


def packets_lost(lost: int, sent: int) -> str:
    return f"{lost:,} of {counted(sent, 'packet')} lost"


def failure(lost: int, sent: int, missing: int, tiles: int) -> str:
    """The verdict where so many of the tiles stay missing."""
    if tiles == 1:
        return f"{packets_lost(lost, sent)}; the picture's only tile is still missing."
    share = f"{missing:,} of the picture's {tiles:,} tiles ({percent(missing / tiles)})"
    return f"{packets_lost(lost, sent)}; {share} {'is' if missing == 1 else 'are'} still missing."


def credit(result: "Transmission", method: str) -> str:
    """How many of the tiles each stage of the decoder restored."""
    tiles = result.picture_packets
    stages = codec.DECODERS[method].stages
    first = next((index for index, stage in enumerate(stages) if tiles[stage.key]), None)  # that restored any
    if first is None:
        return "No tile could be restored." if tiles["missing"] else "No tile had to be restored."
    sentences = [f"{stage.name} restored no tile." for stage in stages[:first]]
    clauses = [f"{stages[first].name} restored {counted(tiles[stages[first].key], 'tile')}"]
    for stage in stages[first + 1 :]:
        if tiles[stage.key]:
            clauses.append(f"{stage.name} {tiles[stage.key]:,} more")
        else:
            clauses.append(f"{stage.name} {'could add none' if tiles['missing'] else 'was not needed'}")
    sentences.append(", and ".join(clauses) + ".")
    return " ".join(sentence[0].upper() + sentence[1:] for sentence in sentences)


def as_html(result: "Transmission") -> str:
    """The three pictures as the page shows them, and the verdict."""
    screen = Screen(result.original.shape)
    profile = result.icc_profile
    original = screen.pixels(result.original)
    restored = screen.pixels(result.restored)
    pngs = {
        "Original": screen_png(original, profile),
        "Damaged": screen_png(original, profile, screen.holes(result.grid.lost_tiles, result.tile)),
        "Restored": screen_png(restored, profile, screen.holes(result.grid.missing_tiles, result.tile)),
    }
    figures = "".join(
        f'<div style="flex: 1"><b>{title}</b><br><img alt="{title}" src="{data_url(png)}" style="width: 100%"></div>'
        for title, png in pngs.items()
    )
    row = f'<div style="display: flex; gap: 1em; max-width: 60em">{figures}</div>'
    return f"{row}<p><b>{verdict(result)}</b> Magenta stripes mark lost pixels.</p>"
