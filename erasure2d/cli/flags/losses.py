"""The flags that lose packets."""

import argparse
import functools
import operator
from pathlib import Path
from typing import Any

import channel
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.loss_flags import LOSS_FLAGS, LossFlag
from erasure2d.pipeline.painting import pattern_under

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
        "--trace", action="append", type=Path, metavar="FILE", help="lose packets as a recorded network did"
    )
    losses.add_argument("--trace-start", type=int, default=0, metavar="PACKET", help="where to begin in it; default: 0")
    losses.add_argument("--trace-column", metavar="NAME", help="the column to read, by name or by place from 1")


def chosen_traces(arguments: argparse.Namespace) -> list[channel.Trace]:
    """Read the file of each --trace."""
    if arguments.trace_start and not arguments.trace:
        raise ValueError("--trace-start needs --trace")
    if arguments.trace_column is not None and not arguments.trace:
        raise ValueError("--trace-column needs --trace")
    return [_read_trace(path, arguments.trace_column) for path in arguments.trace or ()]


def trace_notes(arguments: argparse.Namespace, traces: list[channel.Trace]) -> list[str]:
    """Return a sentence for each trace that tells how its file was read."""
    return [f"{path.name}: {trace.describe()}" for path, trace in zip(arguments.trace or (), traces, strict=True)]


def flagged_losses(arguments: argparse.Namespace) -> list[channel.Loss]:
    """Return the losses that the flags name, except for --paint and --trace."""
    return [_read_loss(entry, words) for entry in LOSS_FLAGS for words in getattr(arguments, entry.flag) or ()]


def chosen_loss(
    arguments: argparse.Namespace, layout: Layout | None, traces: list[channel.Trace], packets_before: int = 0
) -> channel.Loss:
    """Join the `chosen_losses` into one."""
    losses = chosen_losses(arguments, layout, traces, packets_before)
    return functools.reduce(operator.or_, losses or [channel.RandomLoss(0)])


def chosen_losses(
    arguments: argparse.Namespace, layout: Layout | None, traces: list[channel.Trace], packets_before: int = 0
) -> list[channel.Loss]:
    """List all the losses that the flags name. A trace starts `packets_before` packets further on.

    Without a layout, packets are lost in the order of sending, and a row is one packet.
    """
    losses = flagged_losses(arguments)
    if layout is not None:
        losses += [pattern_under(strokes, layout) for strokes in arguments.paint or ()]
    elif arguments.paint or any(isinstance(loss, channel.ColumnBurst | channel.Rectangle) for loss in losses):
        raise ValueError("--column-burst, --rectangle and --paint need raw pixels, whose packets lie on the picture")
    start = arguments.trace_start + packets_before
    return losses + [channel.Trace(trace.lost, start) for trace in traces]


def _read_trace(path: Path, column: str | None) -> channel.Trace:
    try:
        return channel.load_trace(path, column)
    except channel.ColumnError as error:
        raise ValueError(f"{path.name}: {error}, with --trace-column") from error
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from error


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
