"""From a file to its packets, less those that the loss flags take out."""

import argparse
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import channel
from erasure2d.cli.flags.code import chosen_code
from erasure2d.cli.flags.losses import chosen_loss
from erasure2d.cli.flags.outgoing import chosen_link, is_raw
from erasure2d.cli.flags.picture import laid_out, read_picture
from erasure2d.link.transmission import draw_losses, draw_losses_in_time
from erasure2d.pictures.picture import MAX_FILE_BYTES
from erasure2d.wire.layers.sender import prepare_picture
from erasure2d.wire.pixels.sender import to_packets
from erasure2d.wire.sources.files import packets_for_file, prepare_file
from erasure2d.wire.sources.sending import Sending
from erasure2d.wording import counted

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


def outgoing(arguments: argparse.Namespace, turn: Turn) -> Outgoing:
    """Raises ValueError or OSError if this picture cannot be sent."""
    return _raw_pixels(arguments, turn) if is_raw(arguments) else _budget_or_file(arguments, turn)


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
    packet_size, planned_loss = chosen_link(arguments)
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
