"""Losses painted on a picture.

Strokes are text, so that they fit in a link. They are joined by "-", and each is hexadecimal bytes:
the brush's radius, then x and y of each point. All run from 0 to 255: x over the width, y over
the height, and the radius over the longer side.
"""

import re
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

import codec
from channel import Pattern

from .layout import Layout
from .transmission import lay_out

MAX_STROKE_TEXT = 6000
_STROKE = re.compile(r"[0-9a-f]{2}(?:[0-9a-f]{4})+")


def are_strokes(text: str) -> bool:
    return len(text) <= MAX_STROKE_TEXT and (not text or all(map(_STROKE.fullmatch, text.split("-"))))


def painted_loss(
    strokes: str, picture: Any, code: codec.Code | None = None, tile: int | None = None, interleave: bool = True
) -> Pattern:
    """The loss of every cell, repair packets included, under `strokes`. The other arguments are as for `transmit`."""
    return pattern_under(strokes, lay_out(picture, code, tile, interleave)[1])


def pattern_under(strokes: str, layout: Layout) -> Pattern:
    if not are_strokes(strokes):
        raise ValueError("the painted strokes are malformed or too long; copy them from the page's Share button")
    rows, columns, k = layout.message_grid
    height, width = (side / layout.tile for side in layout.shape[:2])
    tiles = Image.new("1", (columns * k, rows))
    pen = ImageDraw.Draw(tiles)
    for stroke in map(bytes.fromhex, strokes.split("-") if strokes else ()):
        radius = stroke[0] / 256 * max(height, width)
        points = [
            (int(x / 256 * width), int(y / 256 * height)) for x, y in zip(stroke[1::2], stroke[2::2], strict=True)
        ]
        pen.line(points, fill=1, width=2 * int(radius) + 1)
        pen.point(points, fill=1)
        for point in points:
            pen.circle(point, int(radius), fill=1)
    cells = np.zeros(layout.word_grid[:2], bool)
    cells[np.ix_(*layout.picture_positions)] = np.asarray(tiles).reshape(rows, columns, k).any(axis=2)
    return Pattern(cells)
