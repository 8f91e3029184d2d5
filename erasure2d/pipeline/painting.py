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
from .steps import lay_out

MAX_STROKE_TEXT = 6000
_STROKE = re.compile(r"[0-9a-f]{2}(?:[0-9a-f]{4})+")  # such as 0a2080e080: radius 10, from (32, 128) to (224, 128)


def are_strokes(text: str) -> bool:
    if len(text) > MAX_STROKE_TEXT:
        return False
    return all(_STROKE.fullmatch(stroke) for stroke in _split(text))


def _split(strokes: str) -> list[str]:
    return strokes.split("-") if strokes else []


def painted_loss(
    strokes: str, picture: Any, code: codec.Code | None = None, tile: int | None = None, interleave: bool = True
) -> Pattern:
    """The loss of every cell under strokes that were painted on the page, its repair packets included.

    Parameters
    ----------
    strokes : str
        As the page's Share button gives them, up to 6,000 characters. Strokes are joined by "-". Each is
        bytes in lower-case hexadecimal: the brush's radius, then x and y of each point, in 256ths of the
        picture's longer side, width and height.
    picture : uint8 or uint16 array, (height, width) or (height, width, 1 to 4 channels)
        The picture that will be sent.
    code, tile, interleave
        The same as will be given to `transmit`. They decide which cells lie under the strokes.

    Returns
    -------
    channel.Pattern
        A loss for `transmit` with this picture and these settings. `|` joins it with any other loss.

    Raises
    ------
    PictureError
        If `picture` is no such array.
    TooLargeError
        If `transmit` would refuse these settings.
    ValueError
        If the strokes are malformed or too long, or `tile` is not a whole number from 1 up.
    TypeError
        If `code` is not a `codec.Code`.

    Examples
    --------
    >>> import erasure2d
    >>> picture = erasure2d.sample_picture()
    >>> t = erasure2d.transmit(picture, painted_loss("0a2080e080", picture))  # a line across the middle
    >>> bool(t.lost_pixels[256, 256]), t.exact
    (True, True)
    """
    _, layout = lay_out(picture, code, tile, interleave)
    return pattern_under(strokes, layout)


def pattern_under(strokes: str, layout: Layout) -> Pattern:
    if not are_strokes(strokes):
        raise ValueError("the painted strokes are malformed or too long; copy them from the page's Share button")
    rows, columns, k = layout.message_grid
    # The strokes are drawn on an image with one pixel for each tile.
    height = layout.shape[0] / layout.tile
    width = layout.shape[1] / layout.tile
    tiles = Image.new("1", (columns * k, rows))
    pen = ImageDraw.Draw(tiles)
    for text in _split(strokes):
        stroke = bytes.fromhex(text)
        radius = stroke[0] / 256 * max(height, width)
        xs_and_ys = zip(stroke[1::2], stroke[2::2], strict=True)
        points = [(int(x / 256 * width), int(y / 256 * height)) for x, y in xs_and_ys]
        pen.line(points, fill=1, width=2 * int(radius) + 1)
        pen.point(points, fill=1)
        for point in points:
            pen.circle(point, int(radius), fill=1)
    cells = np.zeros(layout.word_grid[:2], bool)
    cells[np.ix_(*layout.picture_positions)] = np.asarray(tiles).reshape(rows, columns, k).any(axis=2)
    return Pattern(cells)
