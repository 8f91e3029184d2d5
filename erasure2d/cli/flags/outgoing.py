"""The flags that say which pictures are sent, and how: as raw pixels, within a budget, or as files."""

import argparse
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import channel
from erasure2d.link.transmission import draw_losses, draw_losses_in_time
from erasure2d.pictures.picture import MAX_FILE_BYTES
from erasure2d.pictures.samples import SAMPLES
from erasure2d.wire.layers.sender import prepare_picture
from erasure2d.wire.pixels.sender import to_packets
from erasure2d.wire.sources.files import packets_for_file, prepare_file
from erasure2d.wire.sources.sending import DEFAULT_PACKET_SIZE, DEFAULT_PLANNED_LOSS, Sending, checked_link
from erasure2d.wording import counted

from .code import add_code_flags, chosen_code, given_code_flags
from .losses import add_loss_flags, chosen_loss, flagged_losses
from .picture import add_size_flags, laid_out, read_picture
from .quantities import byte_count, share

_METADATA_NOTE = "A file's name does not travel. Its metadata does, such as where a photograph was taken."


class Outgoing(NamedTuple):
    """One picture, ready to go."""

    name: str
    packets: Iterator[bytes]  # all of them, in sending order
    packet_size: int
    lost: np.ndarray  # bool (packets,): those that the loss flags take out
    notes: list[str]

    @property
    def counts(self) -> str:
        lost, total = int(self.lost.sum()), len(self.lost)
        sent = f"{counted(total - lost, 'packet')} of {self.packet_size:,} bytes"
        return f"{sent}; {lost:,} of {total:,} {'was' if lost == 1 else 'were'} lost"


class Turn(NamedTuple):
    """Where a picture stands in the series."""

    path: Path
    rounds_before: int
    number: int  # each picture has a draw of losses of its own,
    packets_before: int  # and a trace goes on where it was
    traces: list[channel.Trace]  # read once for the whole series


def add_outgoing_flags(parser: argparse.ArgumentParser, default_form: str) -> None:
    """`default_form` is "raw" or "file"."""
    parser.add_argument("pictures", nargs="*", type=Path, metavar="PICTURE", help="files, folders or wildcards")
    parser.add_argument("--sample", choices=SAMPLES, help="a sample picture instead of a file")
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--budget",
        type=byte_count,
        metavar="BYTES",
        help="compress each into this many, such as 64k; it fades with loss",
    )
    form.add_argument("--as-file", action="store_true", help="send each file's bytes as they are, metadata included")
    form.add_argument("--raw", action="store_true", help="send raw pixels, with the code that is chosen below")
    parser.set_defaults(default_form=default_form)
    parser.add_argument(
        "--fade-first", action="store_true", help="on a budget, send a photograph lossless only if that fades as well"
    )
    link = parser.add_argument_group("the link", "For a budget, or a file as it is.")
    link.add_argument("--packet-size", type=byte_count, metavar="BYTES", help=f"default: {DEFAULT_PACKET_SIZE}")
    link.add_argument("--planned-loss", type=share, metavar="RATE", help="that the repair is to bear; default: 20%%")
    link.add_argument("--round", type=int, metavar="NUMBER", help="1, 2, ... give new repair packets; default: 0")
    link.add_argument("--rounds", type=int, metavar="COUNT", help="send the series so often, with new repair each time")
    add_loss_flags(parser)
    add_size_flags(parser)
    add_code_flags(parser)


def check_outgoing_flags(arguments: argparse.Namespace) -> None:
    """Refuse those that would do nothing, and those that are wrong whatever the picture."""
    if bool(arguments.pictures) == bool(arguments.sample):
        raise ValueError("name one picture file or more, or else --sample")
    if arguments.fade_first and arguments.budget is None:
        raise ValueError("--fade-first needs --budget")
    if arguments.shrink and arguments.budget is None and not _is_raw(arguments):
        raise ValueError("--shrink needs --budget or --raw: a file goes as it is")
    for name, least in {"round": 0, "rounds": 1, "tile": 1, "seed": 0}.items():
        value = getattr(arguments, name)
        if value is not None and value < least:
            raise ValueError(f"--{name} must be {least} or more, got {value}")
    if _is_raw(arguments):
        for name in ("packet_size", "planned_loss", "round", "rounds"):
            if getattr(arguments, name) is not None:
                raise ValueError(f"--{name.replace('_', '-')} needs --budget or --as-file")
        chosen_code(arguments)
        flagged_losses(arguments)
    elif flags := given_code_flags(arguments):
        raise ValueError(f"{flags[0]} is for raw pixels (--raw); a budget and a file have a code of their own")
    else:
        _link(arguments)
        chosen_loss(arguments, None, [])


def outgoing(arguments: argparse.Namespace, turn: Turn) -> Outgoing:
    """Raises ValueError or OSError if this picture cannot be sent."""
    return _raw_pixels(arguments, turn) if _is_raw(arguments) else _budget_or_file(arguments, turn)


def _is_raw(arguments: argparse.Namespace) -> bool:
    return arguments.raw or (arguments.default_form == "raw" and arguments.budget is None and not arguments.as_file)


def _link(arguments: argparse.Namespace) -> tuple[int, float]:
    """The packet size and the planned loss."""
    packet_size = DEFAULT_PACKET_SIZE if arguments.packet_size is None else arguments.packet_size
    planned_loss = DEFAULT_PLANNED_LOSS if arguments.planned_loss is None else arguments.planned_loss
    return checked_link(packet_size, planned_loss)


def _raw_pixels(arguments: argparse.Namespace, turn: Turn) -> Outgoing:
    picture, layout = laid_out(read_picture(turn.path, arguments.shrink), arguments, chosen_code(arguments))
    loss = chosen_loss(arguments, layout, turn.traces, turn.packets_before)
    lost = draw_losses(layout, loss, arguments.seed + turn.number)[layout.sent]
    packets = to_packets(picture, layout.code, layout.tile, layout.interleave)
    first = next(packets)
    notes = list(picture.notes)
    if picture.icc_profile:
        notes.append("The colour profile does not travel with raw pixels.")
    return Outgoing(turn.path.name, itertools.chain([first], packets), len(first), lost, notes)


def _budget_or_file(arguments: argparse.Namespace, turn: Turn) -> Outgoing:
    packet_size, planned_loss = _link(arguments)
    if arguments.budget is None:
        with turn.path.open("rb") as file:
            sending = prepare_file(file.read(MAX_FILE_BYTES + 1), packet_size, planned_loss)
        notes = [_METADATA_NOTE] if turn.packets_before == 0 else []
    else:
        sending, notes = _on_a_budget(turn.path, arguments, packet_size, planned_loss)
    loss = chosen_loss(arguments, None, turn.traces, turn.packets_before)
    lost = draw_losses_in_time(loss, sending.packet_count, arguments.seed + turn.number)
    packets = sending.packets((arguments.round or 0) + turn.rounds_before)
    return Outgoing(turn.path.name, packets, packet_size, lost, notes)


def _on_a_budget(
    path: Path, arguments: argparse.Namespace, packet_size: int, planned_loss: float
) -> tuple[Sending, list[str]]:
    budget = arguments.budget
    picture = read_picture(path, arguments.shrink)
    budgeted = prepare_picture(picture, budget, packet_size, planned_loss, fade_first=arguments.fade_first)
    notes = list(budgeted.picture.notes)
    used = f"{budgeted.sending.packet_count * packet_size:,} of the budget's {budget:,} bytes"
    if budgeted.price:
        notes.append(f"A lossless copy barely fits, in {used}. {budgeted.price} --fade-first sends that instead.")
    elif budgeted.is_lossless:
        notes.append(f"A lossless copy fits, in {used}.")
    else:
        notes.append(f"The picture is compressed, and so not bit for bit. It takes {used}.")
        as_file = packets_for_file(path.stat().st_size, packet_size, planned_loss) * packet_size
        if path.is_file() and as_file <= budget:
            notes.append(
                f"With --as-file instead, the file itself would fit, in {as_file:,} bytes. "
                "It would carry its metadata, and not outlast more than the planned loss."
            )
    return budgeted.sending, notes
