"""From a file to its packets, less those that the loss flags take out."""

import argparse
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import channel
from erasure2d.cli.flags.code import chosen_code, what_was_read
from erasure2d.cli.flags.losses import chosen_loss
from erasure2d.cli.flags.outgoing import chosen_size_and_loss
from erasure2d.cli.flags.picture import laid_out, read_picture
from erasure2d.packets.budget.sender import prepare_picture
from erasure2d.packets.files.files import packets_for_file, prepare_file
from erasure2d.packets.files.sending import Sending
from erasure2d.packets.raw.sender import to_packets
from erasure2d.pipeline.steps import draw_losses, draw_losses_in_time

_METADATA_NOTE = "A file's name does not travel. Its metadata does, such as when a photograph was taken."
_LOCATION_NOTE = "With --as-file, so does the place where it was taken."


class Outgoing(NamedTuple):
    """One picture, ready to go."""

    name: str
    packets: Iterator[bytes]  # These are in sending order, and include the lost ones.
    packet_size: int
    lost: np.ndarray  # bool (packets,): True where the loss flags take a packet out.
    notes: list[str]


class Turn(NamedTuple):
    """Where a picture stands in the series."""

    number: int  # Each picture has its own draw of losses.
    packets_before: int  # A trace goes on where the last picture left it.
    traces: list[channel.Trace]  # They are read once for the whole series.

    def after(self, picture: Outgoing | None) -> "Turn":
        """Return the turn that follows `picture`, which is None if it was skipped."""
        return Turn(self.number + 1, self.packets_before + (len(picture.lost) if picture else 0), self.traces)


def raw_pixels(name: str, content: bytes, arguments: argparse.Namespace, turn: Turn) -> Outgoing:
    """Turn a picture file into packets of raw pixels. Raises ValueError if it cannot be sent."""
    picture, layout = laid_out(read_picture(content, arguments.shrink), arguments, chosen_code(arguments))
    loss = chosen_loss(arguments, layout, turn.traces, turn.packets_before)
    lost = draw_losses(layout, loss, arguments.seed + turn.number)[layout.sent]
    packets = to_packets(picture, layout.code, layout.tile, layout.interleave)
    first = next(packets)
    notes = list(picture.notes)
    if turn.number == 0:
        notes = what_was_read(arguments, layout.code) + notes
    if picture.icc_profile:
        notes.append("The colour profile does not travel with raw pixels.")
    return Outgoing(name, itertools.chain([first], packets), len(first), lost, notes)


def prepare(content: bytes, arguments: argparse.Namespace, turn: Turn) -> tuple[Sending, list[str]]:
    """Prepare all rounds of a file or a picture on a budget, with notes. Raises ValueError if it cannot be sent."""
    if arguments.budget is not None:
        return _on_a_budget(content, arguments)
    note = f"{_METADATA_NOTE} {_LOCATION_NOTE}" if arguments.as_file else _METADATA_NOTE
    return prepare_file(content, *chosen_size_and_loss(arguments)), [note] if turn.packets_before == 0 else []


def one_round(name: str, sending: Sending, rounds_before: int, arguments: argparse.Namespace, turn: Turn) -> Outgoing:
    loss = chosen_loss(arguments, None, turn.traces, turn.packets_before)
    lost = draw_losses_in_time(loss, sending.packet_count, arguments.seed + turn.number)
    packets = sending.packets((arguments.round or 0) + rounds_before)
    return Outgoing(name, packets, sending.packet_size, lost, notes=[])


def _on_a_budget(content: bytes, arguments: argparse.Namespace) -> tuple[Sending, list[str]]:
    budget = arguments.budget
    packet_size, planned_loss = chosen_size_and_loss(arguments)
    picture = read_picture(content, arguments.shrink)
    fade_first = arguments.fade_first is not False  # The argument is None if neither flag is given.
    budgeted = prepare_picture(picture, budget, packet_size, planned_loss, fade_first=fade_first)
    notes = list(budgeted.picture.notes)
    used = f"{budgeted.sending.packet_count * packet_size:,} of the budget's {budget:,} bytes"
    if budgeted.price:
        remedy = "Without --no-fade-first, that is sent instead."
        notes.append(f"A lossless copy barely fits, in {used}. {budgeted.price} {remedy}")
    elif budgeted.is_lossless:
        notes.append(f"A lossless copy fits, in {used}.")
    else:
        notes.append(f"The picture is compressed, and so not bit for bit. It takes {used}.")
        as_file = packets_for_file(len(content), packet_size, planned_loss) * packet_size
        if as_file <= budget:
            notes.append(
                f"With --as-file instead, the file itself would fit, in {as_file:,} bytes. "
                "It would carry its metadata, and not outlast more than the planned loss."
            )
    return budgeted.sending, notes
