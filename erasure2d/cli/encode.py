"""erasure2d encode: a picture as packets, less those that are lost on the way."""

import argparse
import itertools
import sys
from pathlib import Path

from erasure2d.link.transmission import draw_losses
from erasure2d.wire.packets import to_packets

from .chosen_code import add_code_flags, chosen_code
from .chosen_losses import add_loss_flags, chosen_loss
from .chosen_picture import add_picture_flags, chosen_picture
from .output_files import STANDARD, check_output, write_output


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_picture_flags(parser)
    parser.add_argument("--out", type=Path, default=STANDARD, metavar="FILE", help="default: standard output")
    add_loss_flags(parser)
    add_code_flags(parser)


def execute(arguments: argparse.Namespace) -> None:
    check_output(arguments.out, [arguments.picture, arguments.code_file, *(arguments.trace or ())])
    picture, layout = chosen_picture(arguments, chosen_code(arguments))
    lost = draw_losses(layout, chosen_loss(arguments, layout), arguments.seed)[layout.sent]
    packets = to_packets(picture, layout.code, layout.tile, layout.interleave)
    first = next(packets)
    write_output(arguments.out, itertools.compress(itertools.chain([first], packets), ~lost))

    messages = sys.stderr if arguments.out == STANDARD else sys.stdout
    for note in (*picture.notes, *["The colour profile does not travel in packets."] * bool(picture.icc_profile)):
        print(f"Note: {note}", file=messages)
    print(
        f"Wrote {(~lost).sum():,} packets of {len(first):,} bytes; {lost.sum():,} of {len(lost):,} were lost.",
        file=messages,
    )
