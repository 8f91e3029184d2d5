"""A decoder's plan as pictures: a map of each packet's fate, and the picture filling in."""

import io
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

import codec
from erasure2d.link import bitpacking
from erasure2d.link.transmission import EncodedPicture, Transmission
from erasure2d.pictures.colour import fitting_profile, to_srgb
from erasure2d.pictures.picture import to_8_bits

from .screen import Screen, enlarged, marked, to_image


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
    "lost": Fate("Lost, or not restored yet", "#ff00ff"),
}
_COLOURS = {name: ImageColor.getrgb(fate.colour) for name, fate in FATES.items()}
_MAP_SIDE = 512
_GIF_FRAMES, _GIF_SIDE = 40, 400


def describe(step: codec.Step) -> str:
    """What a step does, as the start of a sentence."""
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
    return f"Algorithm {step.algorithm} {action}{', working from the far end' if step.reverse else ''}"


class Replay:
    """The state of a transmission after any number of its plan's steps."""

    def __init__(self, result: Transmission) -> None:
        self._result, self._screen = result, Screen(result.restored.shape)
        self._pixels = self._screen.pixels(result.restored)
        self._tile_steps = result.grid.tile_steps
        self.steps = result.plan.steps
        self._lost_count = int(np.count_nonzero(self._tile_steps != codec.ARRIVED))
        by_step = np.bincount(self._tile_steps[self._tile_steps >= 0] + 1, minlength=len(self.steps) + 1)
        self._restored_counts = np.cumsum(by_step).tolist()  # after each number of steps
        kinds = [{"exact": "exact", "2.3": "partial"}.get(step.algorithm, step.direction) for step in self.steps]
        # Indexed by step; LOST and ARRIVED are -2 and -1.
        self._colours = np.array([_COLOURS[kind] for kind in (*kinds, "lost", "arrived")], np.uint8)

    def caption(self, done: int) -> str:
        missing = self._lost_count - self._restored_counts[done]
        if done == 0:
            return f"Before decoding, {missing:,} tiles are missing."
        restored = self._restored_counts[done] - self._restored_counts[done - 1]
        step = f"Step {done} of {len(self.steps)}: {describe(self.steps[done - 1])}."
        return f"{step} Tiles restored: {restored:,}; still missing: {missing:,}."

    def picture(self, done: int) -> np.ndarray:
        return marked(self._pixels, self._screen.holes(_waiting(self._tile_steps, done), self._result.tile))

    def fates(self, code_order: bool) -> tuple[np.ndarray, np.ndarray]:
        """For each tile: the steps after which it is known, or codec.NEVER, and its colour then."""
        steps = self._result.plan.message_step
        steps = steps.reshape(len(steps), -1) if code_order else self._tile_steps
        return np.where(steps == codec.LOST, codec.NEVER, steps.astype(np.int64) + 1), self._colours[steps]

    def map(self, done: int, code_order: bool) -> np.ndarray:
        """uint8 RGB, one square for each tile."""
        known_after, colours = self.fates(code_order)
        colours = np.where((known_after > done)[..., None], self._colours[codec.LOST], colours)
        stride = -(-max(known_after.shape) // (2 * _MAP_SIDE))
        return enlarged(colours[::stride, ::stride], max(1, _MAP_SIDE // max(known_after.shape)))

    def gif(self, code_order: bool, icc_profile: bytes | None) -> bytes:
        """Picture and map side by side, at up to _GIF_FRAMES evenly spaced steps."""
        stops = np.unique(np.linspace(0, len(self.steps), _GIF_FRAMES).round().astype(int)).tolist()
        frames = [self._frame(done, code_order, icc_profile) for done in stops]
        file = io.BytesIO()
        durations = [200] * (len(frames) - 1) + [2000]
        frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
        return file.getvalue()

    def _frame(self, done: int, code_order: bool, icc_profile: bytes | None) -> Image.Image:
        frame = Image.new("RGB", (2 * _GIF_SIDE + 10, _GIF_SIDE + 64), "white")
        pixels = self.picture(done)
        picture = to_image(pixels).convert("RGBA")
        flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
        panels = (to_srgb(flat, fitting_profile(icc_profile, pixels)), Image.fromarray(self.map(done, code_order)))
        for index, panel in enumerate(panels):
            size = [max(1, side * _GIF_SIDE // max(panel.size)) for side in panel.size]
            frame.paste(panel.resize((size[0], size[1]), Image.Resampling.BOX), (index * (_GIF_SIDE + 10), 0))
        pen, font = ImageDraw.Draw(frame), ImageFont.load_default(12)
        pen.text((4, _GIF_SIDE + 4), self.caption(done), "black", font)
        for index, fate in enumerate(FATES.values()):
            x, y = 4 + index % 3 * 270, _GIF_SIDE + 26 + index // 3 * 18
            pen.rectangle((x, y, x + 12, y + 12), fate.colour)
            pen.text((x + 18, y), fate.label, "black", font)
        return frame.quantize(method=Image.Quantize.FASTOCTREE)


def codeword_plane(encoded: EncodedPicture, result: Transmission, component: int) -> np.ndarray:
    """One component of every cell in sending order, each packet drawn as the tile that its bytes would be.

    uint8 RGBA at screen size. Lost packets are marked, and places that are not sent are transparent.
    """
    layout = encoded.layout
    (height, width), (rows, columns, _) = layout.tile_shape, layout.word_grid
    stride = Screen((rows * height, columns * width)).shrink
    y, x = np.arange(0, rows * height, stride), np.arange(0, columns * width, stride)
    lines = []
    for row in np.unique(y // height):
        symbols = encoded.word[layout.orders[0][row], layout.orders[1], component]
        tiles = np.ascontiguousarray(bitpacking.to_bytes(symbols, layout.code.bits, layout.tile_bytes))
        strip = tiles.view(layout.dtype.newbyteorder(">")).reshape(columns, height, width, -1)
        lines.append(to_8_bits(strip[x // width, y[y // height == row, None] % height, x % width]))
    pixels = np.concatenate(lines)
    colour = pixels[..., :3] if pixels.shape[2] >= 3 else pixels[..., [0, 0, 0]]
    cells = np.ix_(y // height, x // width)
    plane = np.dstack([colour, layout.sent[..., component][cells] * np.uint8(255)])
    zoom = max(1, _MAP_SIDE // max(plane.shape))
    return marked(enlarged(plane, zoom), enlarged(result.grid.lost[..., component][cells], zoom))


def _waiting(steps: np.ndarray, done: int) -> np.ndarray:
    return (steps == codec.LOST) | (steps >= done)
