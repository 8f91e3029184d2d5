"""The flags that lose packets."""

import argparse
import functools
import operator
from pathlib import Path
from typing import Any

import channel
from erasure2d.link.layout import Layout
from erasure2d.link.loss_flags import LOSS_FLAGS, LossFlag
from erasure2d.link.painting import pattern_under

from .quantities import share


def add_loss_flags(parser: argparse.ArgumentParser) -> None:
    losses = parser.add_argument_group("losses", "They add up, and each flag may be repeated.")
    for entry in LOSS_FLAGS:
        names = tuple(field.name.upper() for field in entry.fields)
        losses.add_argument(
            entry.flag, dest=entry.flag, action="append", nargs=len(names), metavar=names, help=entry.help
        )
    losses.add_argument("--paint", action="append", metavar="STROKES", help="strokes from the page's Share button")
    losses.add_argument(
        "--trace", action="append", type=Path, metavar="FILE", help="lose packets as a recorded link did"
    )
    losses.add_argument("--trace-start", type=int, default=0, metavar="PACKET", help="where to begin in it; default: 0")


def chosen_loss(arguments: argparse.Namespace, layout: Layout | None, packets_before: int = 0) -> channel.Loss:
    """Without a layout, packets are lost in sending time, and a row is one packet. A trace skips `packets_before`."""
    losses = [_read_loss(entry, words) for entry in LOSS_FLAGS for words in getattr(arguments, entry.flag) or ()]
    if layout is not None:
        losses += [pattern_under(strokes, layout) for strokes in arguments.paint or ()]
    elif arguments.paint or any(isinstance(loss, channel.ColumnBurst | channel.Rectangle) for loss in losses):
        raise ValueError("--column-burst, --rectangle and --paint need raw pixels, whose packets lie on the picture")
    start = arguments.trace_start + packets_before
    losses += [channel.Trace(channel.load_trace(path).lost, start) for path in arguments.trace or ()]
    if arguments.trace_start and not arguments.trace:
        raise ValueError("--trace-start needs --trace")
    return functools.reduce(operator.or_, losses or [channel.RandomLoss(0)])


def _read_loss(entry: LossFlag, words: list[str]) -> channel.Loss:
    values: list[Any] = []
    for field, word in zip(entry.fields, words, strict=True):
        try:
            if field.name == "rate":
                values.append(share(word))
            else:
                values.append(int(word) if field.type is int else float(word))
        except ValueError:
            kind = "a whole number" if field.type is int else "a number such as 0.3"
            if field.name == "rate":
                kind += " or 30%"
            raise ValueError(f"{entry.flag}: {field.name.upper()} must be {kind}, got {word!r}") from None
    return entry.model(*values)
