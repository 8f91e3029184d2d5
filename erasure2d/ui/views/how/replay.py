"""A decoder's plan as pictures: a map of each packet's fate, and the picture filling in."""

import io
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

import codec
from erasure2d.pictures.colour import fitting_profile, to_srgb
from erasure2d.pictures.picture import to_8_bits, to_image
from erasure2d.pictures.screen import LOST_COLOURS, Screen, enlarged, marked
from erasure2d.pipeline import bitpacking
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.transmission import Transmission
from erasure2d.wording import counted_are


class Fate(NamedTuple):
    label: str
    colour: str


# Okabe and Ito's colours, which differ in lightness as well as in hue. A lost tile is magenta, as in every picture.
FATES = {
    "arrived": Fate("Arrived", "#dddddd"),
    "row": Fate("Restored along a row", "#e69f00"),
    "column": Fate("Restored along a column", "#0072b2"),
    "partial": Fate("Restored by partial recovery", "#f0e442"),
    "exact": Fate("Restored by the exact solver", "#009e73"),
    "lost": Fate("Lost, or not restored yet", "#" + LOST_COLOURS[0].tobytes().hex()),
}
_COLOURS = {name: ImageColor.getrgb(fate.colour) for name, fate in FATES.items()}
_MAP_SIDE = 512  # this and the next three are in pixels
_GIF_SIDE = 400  # of the picture, and of the map
_GIF_GAP = 10
_GIF_FOOT = 64  # for the caption and the legend
_GIF_FRAMES = 40
_FRAME_MILLISECONDS = 200
_LAST_FRAME_MILLISECONDS = 2000


def describe(step: codec.Step) -> str:
    """Say what a step does, as the start of a sentence."""
    line = f"{step.direction} {step.line}"
    if step.algorithm == "exact":
        return f"The exact solver takes in the equations up to {line}"
    action = {
        "decode": f"decodes {line}",
        "jump": f"jumps ahead and decodes {line}",
        "close gap": f"works back into the gap and decodes {line}",
        "re-encode": f"fills {line} by encoding what is known",
        "partial": f"decodes part of {line}",
    }[step.action]
    if step.reverse:
        action += ", working from the far end"
    return f"Algorithm {step.algorithm} {action}"


def _fate_of(step: codec.Step) -> str:
    """The key in FATES for the tiles that a step restores."""
    if step.algorithm == "exact":
        return "exact"
    if step.algorithm == "2.3":
        return "partial"
    return step.direction


class Replay:
    """The state of a transmission after any number of its plan's steps."""

    def __init__(self, result: Transmission) -> None:
        self._result = result
        self._screen = Screen(result.restored.shape)
        self._pixels = self._screen.pixels(result.restored)
        self._tile_steps = result.grid.tile_steps
        self.steps = result.plan.steps
        self._lost_count = int(np.count_nonzero(self._tile_steps != codec.ARRIVED))
        by_step = np.bincount(self._tile_steps[self._tile_steps >= 0] + 1, minlength=len(self.steps) + 1)
        self._restored_counts = np.cumsum(by_step).tolist()  # after each number of steps
        kinds = [_fate_of(step) for step in self.steps]
        self.key = [fate for name, fate in FATES.items() if name in (*kinds, "lost", "arrived")]
        # A tile's step is the index. LOST and ARRIVED are -2 and -1, and so pick the last two entries.
        self._colours = np.array([_COLOURS[kind] for kind in (*kinds, "lost", "arrived")], np.uint8)

    def caption(self, done: int) -> str:
        missing = self._lost_count - self._restored_counts[done]
        if done == 0:
            return f"Before decoding, {counted_are(missing, 'tile')} missing." if missing else "No tile is missing."
        restored = self._restored_counts[done] - self._restored_counts[done - 1]
        step = f"Step {done} of {len(self.steps)}: {describe(self.steps[done - 1])}."
        return f"{step} Tiles restored: {restored:,}; still missing: {missing:,}."

    def picture(self, done: int) -> np.ndarray:
        return marked(self._pixels, self._screen.holes(_waiting(self._tile_steps, done), self._result.tile))

    def fates(self, code_order: bool) -> tuple[np.ndarray, np.ndarray]:
        """Give each tile the number of steps after which it is known, or codec.NEVER, and its colour then."""
        if code_order:
            by_cell = self._result.plan.message_step
            steps = by_cell.reshape(len(by_cell), -1)
        else:
            steps = self._tile_steps
        known_after = np.where(steps == codec.LOST, codec.NEVER, steps.astype(np.int64) + 1)
        return known_after, self._colours[steps]

    def map(self, done: int, code_order: bool) -> np.ndarray:
        """Draw the map after `done` steps, in uint8 RGB with one square for each tile."""
        known_after, colours = self.fates(code_order)
        colours = np.where((known_after > done)[..., None], self._colours[codec.LOST], colours)
        longer_side = max(known_after.shape)
        stride = -(-longer_side // (2 * _MAP_SIDE))  # a very large map skips tiles
        return enlarged(colours[::stride, ::stride], max(1, _MAP_SIDE // longer_side))

    def gif(self, code_order: bool, icc_profile: bytes | None) -> bytes:
        """Animate the picture and the map side by side, at up to _GIF_FRAMES evenly spaced steps."""
        stops = np.unique(np.linspace(0, len(self.steps), _GIF_FRAMES).round().astype(int)).tolist()
        frames = [self._frame(done, code_order, icc_profile) for done in stops]
        file = io.BytesIO()
        durations = [_FRAME_MILLISECONDS for _ in frames]
        durations[-1] = _LAST_FRAME_MILLISECONDS
        frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
        return file.getvalue()

    def _frame(self, done: int, code_order: bool, icc_profile: bytes | None) -> Image.Image:
        frame = Image.new("RGB", (2 * _GIF_SIDE + _GIF_GAP, _GIF_SIDE + _GIF_FOOT), "white")
        pixels = self.picture(done)
        picture = to_image(pixels).convert("RGBA")
        flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
        panels = (to_srgb(flat, fitting_profile(icc_profile, pixels)), Image.fromarray(self.map(done, code_order)))
        for index, panel in enumerate(panels):
            width = max(1, panel.width * _GIF_SIDE // max(panel.size))
            height = max(1, panel.height * _GIF_SIDE // max(panel.size))
            frame.paste(panel.resize((width, height), Image.Resampling.BOX), (index * (_GIF_SIDE + _GIF_GAP), 0))
        pen = ImageDraw.Draw(frame)
        font = ImageFont.load_default(12)
        pen.text((4, _GIF_SIDE + 4), self.caption(done), "black", font)
        for index, fate in enumerate(FATES.values()):  # the legend, three to a line
            line, column = divmod(index, 3)
            x = 4 + 270 * column
            y = _GIF_SIDE + 26 + 18 * line
            pen.rectangle((x, y, x + 12, y + 12), fate.colour)
            pen.text((x + 18, y), fate.label, "black", font)
        return frame.quantize(method=Image.Quantize.FASTOCTREE)


def codeword_plane(encoded: EncodedPicture, result: Transmission, component: int) -> np.ndarray:
    """One component of every cell in sending order, each packet drawn as the tile that its bytes would be.

    uint8 RGBA at screen size. Lost packets are marked, and places that are not sent are transparent.
    """
    layout = encoded.layout
    height, width = layout.tile_shape
    rows, columns, _ = layout.word_grid
    code_rows, code_columns = layout.orders
    # The rows and columns of pixels that are shown. Only the packets under them are unpacked.
    stride = Screen((rows * height, columns * width)).shrink
    y = np.arange(0, rows * height, stride)
    x = np.arange(0, columns * width, stride)
    cell_row, y_in_tile = np.divmod(y, height)
    cell_column, x_in_tile = np.divmod(x, width)
    lines = []
    for row in np.unique(cell_row):
        symbols = encoded.word[code_rows[row], code_columns, component]
        tiles = np.ascontiguousarray(bitpacking.to_bytes(symbols, layout.code.bits, layout.tile_bytes))
        strip = tiles.view(layout.dtype.newbyteorder(">")).reshape(columns, height, width, -1)
        lines.append(to_8_bits(strip[cell_column, y_in_tile[cell_row == row, None], x_in_tile]))
    pixels = np.concatenate(lines)
    colour = pixels[..., :3] if pixels.shape[2] >= 3 else pixels[..., [0, 0, 0]]
    cells = np.ix_(cell_row, cell_column)
    alpha = np.where(layout.sent[..., component][cells], np.uint8(255), np.uint8(0))
    plane = np.dstack([colour, alpha])
    zoom = max(1, _MAP_SIDE // max(plane.shape))
    return marked(enlarged(plane, zoom), enlarged(result.grid.lost[..., component][cells], zoom))


def _waiting(steps: np.ndarray, done: int) -> np.ndarray:
    return (steps == codec.LOST) | (steps >= done)
