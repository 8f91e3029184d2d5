"""A picture before and after repair, as a notebook shows it."""

import numpy as np

from erasure2d.pictures.png import data_url
from erasure2d.pictures.screen import Screen, screen_png


def as_html(
    original: np.ndarray,
    restored: np.ndarray,
    profile: bytes | None,
    *,
    lost_tiles: np.ndarray,
    missing_tiles: np.ndarray,
    tile: int,
    verdict: str,
) -> str:
    """The three pictures as the page shows them, and the verdict."""
    screen = Screen(original.shape)
    before = screen.pixels(original)
    after = screen.pixels(restored)
    pngs = {
        "Original": screen_png(before, profile),
        "Damaged": screen_png(before, profile, screen.holes(lost_tiles, tile)),
        "Restored": screen_png(after, profile, screen.holes(missing_tiles, tile)),
    }
    figures = "".join(
        f'<div style="flex: 1"><b>{title}</b><br><img alt="{title}" src="{data_url(png)}" style="width: 100%"></div>'
        for title, png in pngs.items()
    )
    row = f'<div style="display: flex; gap: 1em; max-width: 60em">{figures}</div>'
    return f"{row}<p><b>{verdict}</b> Magenta stripes mark lost pixels.</p>"
