"""A page of text, as a fax machine would scan it."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

_WORDS = "the of a packet picture loss repair row link radio code layer budget is and to in arrives sends whole"


def text_page(width: int = 1728, height: int = 1100) -> np.ndarray:
    """uint8 (height, width), black on white."""
    page = Image.new("1", (width, height), 1)
    pen, font = ImageDraw.Draw(page), ImageFont.load_default(28)
    dice = np.random.default_rng(0)
    for top in range(40, height - 60, 48):
        pen.text((80, top), " ".join(dice.choice(_WORDS.split(), width // 100)), font=font, fill=0)
    return np.asarray(page.convert("L"))
