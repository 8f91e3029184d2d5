"""erasure2d encode: pictures as packets, less those that are lost on the way."""

import argparse
import itertools
from collections.abc import Iterator
from pathlib import Path

from erasure2d.cli import signals
from erasure2d.cli.flags.outgoing import add_outgoing_flags
from erasure2d.cli.flags.quantities import baud
from erasure2d.cli.outputs.console import complain, tell
from erasure2d.cli.outputs.earlier_results import is_packets
from erasure2d.cli.outputs.files import check_output, check_replaceable, write_output
from erasure2d.cli.sending.outgoing import Outgoing
from erasure2d.cli.sending.series import Series
from erasure2d.cli.standard import STANDARD
from erasure2d.cli.transports import serial_port
from erasure2d.wording import counted


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        default=STANDARD,
        metavar="FILE",
        help="or a port; else standard output",
    )
    parser.add_argument("--baud", type=baud, metavar="BITS", help="the port's speed; else it is left alone")
    add_outgoing_flags(parser, default_form="raw")


def execute(arguments: argparse.Namespace) -> int:
    series = Series(arguments)
    check_output(arguments.out, [*series.files, arguments.code_file, *(arguments.trace or ())])
    if arguments.out != STANDARD:
        check_replaceable(arguments.out, is_packets)
    serial_port.check_speed(arguments.baud, [arguments.out])
    lines: list[str] = []

    def packets() -> Iterator[bytes]:
        for picture in series:
            yield from itertools.compress(picture.packets, ~picture.lost)
            name = "" if series.is_single else f"{picture.name}: "
            lines.extend(f"Note: {note}" for note in picture.notes)
            lines.append(f"{name}Wrote {_counts(picture)}.")

    stream = packets()
    # The first packet is made before any file is replaced or any folder is made.
    first = list(itertools.islice(stream, 1))
    if not first and not lines:  # every picture was skipped
        return 1
    with signals.handled(signals.stop_at_once):
        write_output(arguments.out, itertools.chain(first, stream), arguments.baud)
    say = complain if arguments.out == STANDARD else tell
    say("\n".join(lines))
    return 1 if series.skipped else 0


def _counts(picture: Outgoing) -> str:
    lost, total = int(picture.lost.sum()), len(picture.lost)
    written = f"{counted(total - lost, 'packet')} of {picture.packet_size:,} bytes"
    return f"{written}; {lost:,} of {total:,} {'was' if lost == 1 else 'were'} lost"
