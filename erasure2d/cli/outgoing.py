"""The flags that say how a picture is sent: as raw pixels, within a budget, or as a file."""

import argparse
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from erasure2d.link.transmission import draw_losses, draw_losses_in_time
from erasure2d.pictures.picture import MAX_FILE_BYTES
from erasure2d.pictures.samples import SAMPLES
from erasure2d.wire.files import prepare_file
from erasure2d.wire.packets import to_packets
from erasure2d.wire.progressive import prepare_picture
from erasure2d.wire.sending import DEFAULT_PACKET_SIZE, DEFAULT_PLANNED_LOSS, Sending

from .chosen_code import add_code_flags, chosen_code, given_code_flags
from .chosen_losses import add_loss_flags, chosen_loss
from .chosen_picture import chosen_picture, read_picture
from .quantities import byte_count, share


class Outgoing(NamedTuple):
    """One picture, ready to go."""

    packets: Iterator[bytes]  # all of them, in sending order
    packet_size: int
    lost: np.ndarray  # bool (packets,): those that the loss flags take out
    notes: list[str]


def add_outgoing_flags(parser: argparse.ArgumentParser) -> None:
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument(
        "--budget", type=byte_count, metavar="BYTES", help="compress into this many, such as 64k; it fades with loss"
    )
    kind.add_argument("--as-file", action="store_true", help="send the file's bytes as they are, metadata included")
    link = parser.add_argument_group("the link", "For a budget, or a file as it is.")
    link.add_argument("--packet-size", type=byte_count, metavar="BYTES", help=f"default: {DEFAULT_PACKET_SIZE}")
    link.add_argument("--planned-loss", type=share, metavar="RATE", help="that the repair is to bear; default: 20%%")
    link.add_argument("--round", type=int, metavar="NUMBER", help="1, 2, ... give new repair packets; default: 0")
    add_loss_flags(parser)
    add_code_flags(parser)


def outgoing(arguments: argparse.Namespace) -> Outgoing:
    if arguments.budget is None and not arguments.as_file:
        return _raw_pixels(arguments)
    for flag in given_code_flags(arguments):
        raise ValueError(f"{flag} is for raw pixels; a budget and a file have a code of their own")
    packet_size = DEFAULT_PACKET_SIZE if arguments.packet_size is None else arguments.packet_size
    planned_loss = DEFAULT_PLANNED_LOSS if arguments.planned_loss is None else arguments.planned_loss
    if arguments.budget is None:
        sending, notes = _as_file(arguments, packet_size, planned_loss)
    else:
        sending, notes = _on_a_budget(arguments, packet_size, planned_loss)
    lost = draw_losses_in_time(chosen_loss(arguments, None), sending.packet_count, arguments.seed)
    return Outgoing(sending.packets(arguments.round or 0), packet_size, lost, notes)


def _raw_pixels(arguments: argparse.Namespace) -> Outgoing:
    for name in ("packet_size", "planned_loss", "round"):
        if getattr(arguments, name) is not None:
            raise ValueError(f"--{name.replace('_', '-')} needs --budget or --as-file")
    picture, layout = chosen_picture(arguments, chosen_code(arguments))
    lost = draw_losses(layout, chosen_loss(arguments, layout), arguments.seed)[layout.sent]
    packets = to_packets(picture, layout.code, layout.tile, layout.interleave)
    first = next(packets)
    notes = list(picture.notes)
    if picture.icc_profile:
        notes.append("The colour profile does not travel with raw pixels.")
    return Outgoing(itertools.chain([first], packets), len(first), lost, notes)


def _as_file(arguments: argparse.Namespace, packet_size: int, planned_loss: float) -> tuple[Sending, list[str]]:
    path: Path = SAMPLES[arguments.sample].path if arguments.sample else arguments.picture
    with path.open("rb") as file:
        data = file.read(MAX_FILE_BYTES + 1)
    note = "A file's name does not travel. Its metadata does, such as where a photograph was taken."
    return prepare_file(data, packet_size, planned_loss), [note]


def _on_a_budget(arguments: argparse.Namespace, packet_size: int, planned_loss: float) -> tuple[Sending, list[str]]:
    budgeted = prepare_picture(read_picture(arguments), arguments.budget, packet_size, planned_loss)
    used = f"{budgeted.sending.packet_count * packet_size:,} of the budget's {arguments.budget:,} bytes"
    if budgeted.is_lossless:
        note = f"A lossless copy fits, in {used}."
    else:
        note = f"The picture is compressed, and so not bit for bit. It takes {used}."
    return budgeted.sending, [*budgeted.picture.notes, note]
