"""Draws test_chart.png: colour bars, ramps, a zone plate, one-pixel lines and small text."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

# No magenta: the page marks lost pixels with it.
BARS = ["white", "#ffd400", "#00c8dc", "#00a03c", "#ff7800", "#d21e1e", "#1e3cc8", "black"]


def draw_chart() -> Image.Image:
    pixels = np.full((512, 512, 3), 255, np.uint8)
    # A grey ramp, and one from blue to orange.
    ramp = np.arange(512) // 2
    pixels[96:128] = ramp[:, None]
    pixels[128:160] = np.stack([ramp, np.full(512, 128), 255 - ramp], axis=-1)
    # The zone plate: rings that get finer outwards.
    y, x = np.mgrid[-128:128, -128:128]
    pixels[160:416, :256] = (127.5 + 127.5 * np.cos((x**2 + y**2) * np.pi / 400))[..., None]
    # Beside it, upright and level lines of four widths.
    for band, width in enumerate((1, 2, 4, 8)):
        stripes = (np.arange(128) // width % 2 * 255)[:, None]
        rows = slice(160 + 64 * band, 224 + 64 * band)
        pixels[rows, 256:384] = stripes
        pixels[rows, 384:] = stripes[:64, None]
    # The bars at the top, and the text at the bottom.
    image = Image.fromarray(pixels)
    pen = ImageDraw.Draw(image)
    for index, colour in enumerate(BARS):
        pen.rectangle((64 * index, 0, 64 * index + 63, 95), fill=colour)
    for top, size in ((420, 30), (460, 18), (488, 11)):
        pen.text((10, top), "erasure2d test chart 0123456789", "black", ImageFont.load_default(size))
    return image


if __name__ == "__main__":
    draw_chart().save(Path(__file__).with_name("test_chart.png"), optimize=True)
