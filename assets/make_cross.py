"""Draws cross.png for the README with the real decoder: python -m assets.make_cross"""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

import channel
import codec
import erasure2d
from erasure2d.lab.cross import MEMORIES
from erasure2d.pictures.screen import marked

CROSS = channel.RowBurst(15, 4) | channel.ColumnBurst(27, 4)  # as the view "Why 2D?" opens
SIDE, GAP, HEAD = 256, 8, 32  # pixels


def panels() -> dict[str, np.ndarray]:
    """By their titles, at half size."""
    picture = erasure2d.sample_picture()
    full = {}
    for title, (mu1, mu2) in MEMORIES.items():
        result = erasure2d.transmit(picture, CROSS, codec.systematic_code(2, 1, mu1, mu2), "exact", interleave=False)
        full["Damaged"] = (result.damaged, result.lost_pixels)
        full[title] = (result.restored, result.missing_pixels)
    return {
        title: marked(np.asarray(Image.fromarray(pixels).reduce(2)), holes[::2, ::2])
        for title, (pixels, holes) in full.items()
    }


if __name__ == "__main__":
    sheet = Image.new("RGB", (4 * SIDE + 5 * GAP, HEAD + SIDE + GAP), "white")
    for index, (title, pixels) in enumerate(panels().items()):
        left = GAP + index * (SIDE + GAP)
        sheet.paste(Image.fromarray(pixels), (left, HEAD))
        ImageDraw.Draw(sheet).text((left, 6), title, "black", ImageFont.load_default(18))
    sheet.save(Path(__file__).with_name("cross.png"), optimize=True)
