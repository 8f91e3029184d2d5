"""The flags that choose a picture and its tiles."""

import argparse
import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

import codec
from erasure2d.cli.outputs import console
from erasure2d.pictures.intake import load_picture
from erasure2d.pictures.picture import Picture, thumbnail
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.presets import fit_to_field
from erasure2d.pipeline.steps import lay_out


def add_picture_flags(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("picture", nargs="?", type=Path, help="a picture file")
    source.add_argument("--sample", choices=SAMPLES, help="a sample picture instead of a file")
    add_size_flags(parser)


def add_size_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--tile", type=int, metavar="PIXELS", help="a tile's side; default: by the picture's size")
    parser.add_argument("--shrink", type=_side, metavar="SIDE", help="first, so that no side has more pixels")


def _side(word: str) -> int:
    if not word.isdecimal() or int(word) < 1:
        raise argparse.ArgumentTypeError(f"give pixels, 1 or more; got {word!r}")
    return int(word)


def chosen_picture(arguments: argparse.Namespace, code: codec.Code) -> tuple[Picture, Layout]:
    path = SAMPLES[arguments.sample].path if arguments.sample else arguments.picture
    return laid_out(read_picture(path, arguments.shrink), arguments, code)


def laid_out(picture: Picture, arguments: argparse.Namespace, code: codec.Code) -> tuple[Picture, Layout]:
    return lay_out(fit_to_field(picture, code), code, arguments.tile, arguments.interleave)


def read_picture(file: Path | bytes, side: int | None) -> Picture:
    with _standard_error_muted():
        picture = load_picture(file)
    return picture if side is None else thumbnail(picture, side)


@contextlib.contextmanager
def _standard_error_muted() -> Iterator[None]:
    """Mute standard error, where picture decoders, those in C too, print complaints of their own."""
    kept = os.dup(2)
    try:
        console.abandon(2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)
