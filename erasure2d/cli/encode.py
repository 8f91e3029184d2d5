"""erasure2d encode: a picture as packets, less those that are lost on the way."""

import argparse
import itertools
import sys
from pathlib import Path

from .chosen_picture import add_picture_flags
from .outgoing import add_outgoing_flags, outgoing
from .output_files import STANDARD, check_output, write_output


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_picture_flags(parser)
    parser.add_argument("--out", type=Path, default=STANDARD, metavar="FILE", help="default: standard output")
    add_outgoing_flags(parser)


def execute(arguments: argparse.Namespace) -> None:
    check_output(arguments.out, [arguments.picture, arguments.code_file, *(arguments.trace or ())])
    packets, size, lost, notes = outgoing(arguments)
    write_output(arguments.out, itertools.compress(packets, ~lost))

    messages = sys.stderr if arguments.out == STANDARD else sys.stdout
    for note in notes:
        print(f"Note: {note}", file=messages)
    print(
        f"Wrote {(~lost).sum():,} packets of {size:,} bytes; {lost.sum():,} of {len(lost):,} were lost.", file=messages
    )
