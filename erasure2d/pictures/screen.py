"""Pictures at screen size, with lost pixels marked."""

import numpy as np
from PIL import Image

from .colour import for_screen
from .picture import to_8_bits, to_image, with_channel_axis
from .png import png_bytes

LOST_COLOURS = np.array([(255, 0, 255), (96, 0, 96)], np.uint8)  # diagonal stripes
_LARGEST_SIDE = 800
_ENLARGE_TO = 512
_PANORAMA = 2.5  # times as wide as high. From there on a picture gets the whole width of the view,
_WIDEST_PANORAMA = 1460  # up to the most pixels that Streamlit passes on untouched.
_STRIPE_PERIOD = 8  # pixels
_LIGHT_STRIPE = 5  # of them; the others are dark


class Screen:
    """The scale at which pictures of one shape are shown: shrunk by a power of two, or enlarged by a whole factor.

    A figure is scaled down to its final size afterwards, so `for_figure` keeps twice as many pixels each way.
    """

    def __init__(self, shape: tuple[int, ...], for_figure: bool = False) -> None:
        self._shape = shape[:2]
        largest_side = _WIDEST_PANORAMA if is_panorama(shape) else _LARGEST_SIDE
        halvings = ((max(self._shape) - 1) // largest_side).bit_length()  # until it is no larger than that
        self.shrink = 2 ** max(0, halvings - for_figure)
        self.enlarge = max(1, (largest_side if is_panorama(shape) else _ENLARGE_TO) // max(self._shape))

    def pixels(self, picture: np.ndarray) -> np.ndarray:
        """uint8 (height, width, channels)."""
        pixels = with_channel_axis(to_8_bits(picture))
        if self.shrink > 1:
            return with_channel_axis(np.asarray(to_image(pixels).reduce(self.shrink)))
        return enlarged(pixels, self.enlarge)

    def holes(self, tiles: np.ndarray, tile: int) -> np.ndarray:
        """A mask of tiles at the size of `pixels`. A screen pixel that covers any marked tile is marked."""
        for axis, size in enumerate(self._shape):
            # The first and the last pixel of the picture under each screen pixel.
            starts = np.arange(0, size, self.shrink).repeat(self.enlarge)
            ends = np.minimum(starts + self.shrink, size) - 1
            covered = tiles.take(ends // tile, axis)
            if tile % self.shrink != 0:  # a screen pixel may cover several tiles
                covered |= np.logical_or.reduceat(tiles, starts // tile, axis)
            tiles = covered
        return tiles


def is_panorama(shape: tuple[int, ...]) -> bool:
    return shape[1] >= _PANORAMA * shape[0]


def enlarged(pixels: np.ndarray, factor: int) -> np.ndarray:
    return pixels if factor == 1 else pixels.repeat(factor, axis=1).repeat(factor, axis=0)


def screen_png(pixels: np.ndarray, icc_profile: bytes | None, holes: np.ndarray | None = None) -> bytes:
    """Write uint8 (height, width, channels) as a PNG, with stripes over `holes`, bool (height, width)."""
    if holes is not None:
        pixels = marked(pixels, holes)
    return png_bytes(*for_screen(pixels, icc_profile))


def marked(pixels: np.ndarray, holes: np.ndarray) -> np.ndarray:
    """uint8 (height, width, channels) with opaque stripes over `holes`; in colour, if there are any."""
    if not holes.any():
        return pixels
    height, width, channels = pixels.shape
    has_alpha = channels in (2, 4)
    image = to_image(pixels).convert("RGBA" if has_alpha else "RGB")
    # Every row shows the same line of colours, moved on by one pixel of 3 bytes.
    is_dark = np.arange(height + width) % _STRIPE_PERIOD >= _LIGHT_STRIPE
    line = LOST_COLOURS[is_dark.astype(int)]
    stripes = np.lib.stride_tricks.sliding_window_view(line.ravel(), 3 * width)[: 3 * height : 3]
    image.paste(Image.frombytes("RGB", (width, height), stripes.tobytes()), mask=Image.fromarray(holes))
    return np.asarray(image)
