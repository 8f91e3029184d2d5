"""erasure2d encode: pictures as packets, less those that are lost on the way."""

import argparse
import itertools
import sys
from collections.abc import Iterator
from pathlib import Path

from erasure2d.cli.flags.outgoing import add_outgoing_flags, series
from erasure2d.cli.outputs.files import STANDARD, check_output, write_output


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, default=STANDARD, metavar="FILE", help="default: standard output")
    add_outgoing_flags(parser, default_form="raw")


def execute(arguments: argparse.Namespace) -> None:
    check_output(arguments.out, [*arguments.pictures, arguments.code_file, *(arguments.trace or ())])
    lines: list[str] = []

    def packets() -> Iterator[bytes]:
        for picture in series(arguments):
            yield from itertools.compress(picture.packets, ~picture.lost)
            name = f"{picture.name}: " if len(arguments.pictures) > 1 else ""
            lines.extend(f"Note: {note}" for note in picture.notes)
            lines.append(f"{name}Wrote {picture.counts}.")

    stream = packets()
    first = list(itertools.islice(stream, 1))  # a mistake in the flags shows before any folder is made
    write_output(arguments.out, itertools.chain(first, stream))
    print("\n".join(lines), file=sys.stderr if arguments.out == STANDARD else sys.stdout)
