"""Pictures side by side with their titles, a verdict and the settings: one image for a slide or a report."""

import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from .colour import fitting_profile, pixels_in_srgb
from .picture import Picture, to_image, with_channel_axis
from .screen import Screen, is_panorama, marked

WIDTH = 1600  # pixels, as are the next three
_GAP = 24
_TALLEST = 640
_CHEQUER = 8  # the side of a square behind what is transparent
_LEGEND = "Magenta stripes mark lost pixels."
_NOT_IN_THE_FONT = str.maketrans({"×": "x", "∞": "infinite"})
_POWER = re.compile(r"(\^[0-9]+|[⁰¹²³⁴-⁹]+)")


class Panel(NamedTuple):
    title: str
    pixels: np.ndarray | None  # uint8 (height, width, channels), as a Screen gives them. None leaves an empty frame.
    icc_profile: bytes | None = None
    holes: np.ndarray | None = None  # bool (height, width)
    caption: str = ""
    name: str = ""  # of the picture, beside the title

    @classmethod
    def of_picture(cls, title: str, picture: Picture, caption: str = "") -> "Panel":
        return cls(title, Screen(picture.shape, for_figure=True).pixels(picture), picture.icc_profile, caption=caption)

    @classmethod
    def of_png(cls, title: str, png: bytes, caption: str = "") -> "Panel":
        image = Image.open(io.BytesIO(png))
        return cls(title, with_channel_axis(np.asarray(image)), image.info.get("icc_profile"), caption=caption)


class _Style(NamedTuple):
    size: int
    colour: str


_TITLE, _VERDICT, _NOTE = _Style(28, "black"), _Style(30, "black"), _Style(21, "#444444")


def figure(panels: Sequence[Panel], verdict: str, settings: str) -> Image.Image:
    """Draw the sheet in sRGB. All panels get the shape of the first, which needs a picture. Panoramas are stacked."""
    assert panels[0].pixels is not None
    height, width = panels[0].pixels.shape[:2]
    in_a_row = 1 if is_panorama((height, width)) else len(panels)
    room = (WIDTH - _GAP) // in_a_row - _GAP
    scale = min(room / width, _TALLEST / height)
    size = max(1, round(width * scale)), max(1, round(height * scale))
    blocks = [_panel(panel, size, room) for panel in panels]
    rows = [_beside(blocks[first : first + in_a_row]) for first in range(0, len(blocks), in_a_row)]
    has_holes = any(panel.holes is not None and panel.holes.any() for panel in panels)
    notes = f"{_LEGEND} {settings}" if has_holes else settings
    rows += [_text(verdict, _VERDICT, WIDTH - 2 * _GAP), _text(notes, _NOTE, WIDTH - 2 * _GAP)]
    content = _below(rows, gap=_GAP // 2)
    sheet = Image.new("RGB", (WIDTH, content.height + 2 * _GAP), "white")
    sheet.paste(content, (_GAP, _GAP))
    return sheet


def as_png(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def is_figure(png: bytes) -> bool:
    """Whether the file is a sheet of ours: of our width, with our white margins, and with no metadata."""
    try:
        sheet = Image.open(io.BytesIO(png), formats=["PNG"])
        if (sheet.width, sheet.mode, sheet.info) != (WIDTH, "RGB", {}):
            return False
        pixels = np.array(sheet)
    except Exception:  # decoders raise all kinds on broken files
        return False
    content = pixels[_GAP:-_GAP, _GAP:-_GAP]
    title_line = content[: _TITLE.size]
    has_title = bool((title_line == 0).any())
    content[:] = 255
    return has_title and bool((pixels == 255).all())


def _panel(panel: Panel, size: tuple[int, int], room: int) -> Image.Image:
    title = _text(panel.title, _TITLE, room)
    if panel.name:
        left = round(_length(panel.title, _TITLE)) + _GAP // 2
        title.paste(_text(_fitted(panel.name, room - left), _NOTE, room - left), (left, _TITLE.size - _NOTE.size))
    parts = [title, _picture(panel, size)]
    return _below([*parts, _text(panel.caption, _NOTE, room)] if panel.caption else parts, gap=_GAP // 4)


def _fitted(name: str, width: int) -> str:
    while name != "..." and _length(name, _NOTE) > width:
        name = name.removesuffix("...")[:-1] + "..."
    return name


def _picture(panel: Panel, size: tuple[int, int]) -> Image.Image:
    if panel.pixels is None:
        frame = Image.new("RGB", size, "#eeeeee")
        middle = (size[0] / 2, size[1] / 2)
        ImageDraw.Draw(frame).text(middle, "No picture", _NOTE.colour, ImageFont.load_default(_NOTE.size), anchor="mm")
        return frame
    profile = fitting_profile(panel.icc_profile, panel.pixels)
    image = to_image(pixels_in_srgb(panel.pixels, profile) if profile else panel.pixels).convert("RGBA")
    is_dark = (np.indices(size[::-1]) // _CHEQUER).sum(axis=0) % 2
    chequer = Image.fromarray(np.where(is_dark, 224, 255).astype(np.uint8)).convert("RGBA")
    flat = Image.alpha_composite(chequer, image.resize(size, Image.Resampling.BICUBIC)).convert("RGB")
    if panel.holes is None:
        return flat
    # A pixel that covers any part of a hole is striped.
    holes = np.asarray(Image.fromarray(panel.holes.astype(np.float32)).resize(size, Image.Resampling.BOX)) > 0
    return Image.fromarray(marked(np.asarray(flat), holes))


def _text(text: str, style: _Style, width: int) -> Image.Image:
    """Draw the text, wrapped to that width."""
    lines = [""]
    for word in text.translate(_NOT_IN_THE_FONT).split():
        if lines[-1] and _length(f"{lines[-1]} {word}", style) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    line_height = round(1.3 * style.size)
    block = Image.new("RGB", (width, line_height * len(lines)), "white")
    for index, line in enumerate(lines):
        left = 0.0
        for run, font in _runs(line, style):
            ImageDraw.Draw(block).text((left, index * line_height), run, style.colour, font)
            left += font.getlength(run)
    return block


def _runs(line: str, style: _Style) -> Iterator[tuple[str, ImageFont.FreeTypeFont | ImageFont.ImageFont]]:
    """The font has no raised digits. Smaller ones that hang from the top of the line stand in for them."""
    for index, run in enumerate(_POWER.split(line)):
        if index % 2:
            yield unicodedata.normalize("NFKC", run.lstrip("^")), ImageFont.load_default(round(0.65 * style.size))
        else:
            yield run, ImageFont.load_default(style.size)


def _length(line: str, style: _Style) -> float:
    return sum(font.getlength(run) for run, font in _runs(line, style))


def _beside(blocks: Sequence[Image.Image]) -> Image.Image:
    """Put blocks of equal width side by side."""
    step = blocks[0].width + _GAP
    row = Image.new("RGB", (step * len(blocks) - _GAP, max(block.height for block in blocks)), "white")
    for index, block in enumerate(blocks):
        row.paste(block, (index * step, 0))
    return row


def _below(blocks: Sequence[Image.Image], gap: int) -> Image.Image:
    height = sum(block.height + gap for block in blocks) - gap
    column = Image.new("RGB", (max(block.width for block in blocks), height), "white")
    top = 0
    for block in blocks:
        column.paste(block, (0, top))
        top += block.height + gap
    return column
