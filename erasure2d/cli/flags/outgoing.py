"""The flags that say which pictures are sent, and how: as raw pixels, within a budget, or as files."""

import argparse
from pathlib import Path

from erasure2d.packets.files.sending import DEFAULT_PACKET_SIZE, DEFAULT_PLANNED_LOSS, checked_size_and_loss
from erasure2d.pictures.samples import SAMPLES

from .code import add_code_flags, chosen_code, given_code_flags
from .losses import add_loss_flags, chosen_loss, flagged_losses
from .picture import add_size_flags
from .quantities import byte_count, share


def add_outgoing_flags(parser: argparse.ArgumentParser, default_form: str) -> None:
    """`default_form` is "raw" or "file". It says how pictures are sent if no flag does."""
    parser.add_argument("pictures", nargs="*", type=Path, metavar="PICTURE", help="files, folders or wildcards")
    parser.add_argument("--sample", choices=SAMPLES, help="a sample picture instead of a file")
    parser.add_argument(
        "--recursive", action="store_true", help="enter folders within folders, as ** in a wildcard does"
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--budget",
        type=byte_count,
        metavar="BYTES",
        help="compress each into this many, such as 64k; it fades with loss",
    )
    form.add_argument("--as-file", action="store_true", help="send each file's bytes as they are, even with a location")
    form.add_argument("--raw", action="store_true", help="send raw pixels, with the code that is chosen below")
    parser.set_defaults(default_form=default_form)
    parser.add_argument(
        "--fade-first",
        action=argparse.BooleanOptionalAction,
        help="on a budget, send a photograph lossless only if that fades as well; this is the default",
    )
    network = parser.add_argument_group("the network", "For a budget, or a file as it is.")
    network.add_argument("--packet-size", type=byte_count, metavar="BYTES", help=f"default: {DEFAULT_PACKET_SIZE}")
    network.add_argument("--planned-loss", type=share, metavar="RATE", help="the loss to tolerate; default: 20%%")
    network.add_argument("--round", type=int, metavar="NUMBER", help="1, 2, ... give new repair packets; default: 0")
    network.add_argument("--rounds", type=int, metavar="COUNT", help="send the series so often, each with new repair")
    add_loss_flags(parser)
    add_size_flags(parser)
    add_code_flags(parser)


def check_outgoing_flags(arguments: argparse.Namespace) -> None:
    """Refuse flags that would do nothing, and flags that are wrong for any picture."""
    if bool(arguments.pictures) == bool(arguments.sample):
        raise ValueError("name one picture file or more, or else --sample")
    if arguments.recursive and arguments.sample:
        raise ValueError("--recursive needs a folder, and not --sample")
    if arguments.fade_first is not None and arguments.budget is None:
        raise ValueError(f"--{'' if arguments.fade_first else 'no-'}fade-first needs --budget")
    if arguments.shrink and arguments.budget is None and not is_raw(arguments):
        raise ValueError("--shrink needs --budget or --raw: a file goes as it is")
    for name, least in {"round": 0, "rounds": 1, "tile": 1, "seed": 0}.items():
        value = getattr(arguments, name)
        if value is not None and value < least:
            raise ValueError(f"--{name} must be {least} or more, got {value}")
    if is_raw(arguments):
        for name in ("packet_size", "planned_loss", "round", "rounds"):
            if getattr(arguments, name) is not None:
                raise ValueError(f"--{name.replace('_', '-')} needs --budget or --as-file")
        chosen_code(arguments)
        flagged_losses(arguments)
    elif flags := given_code_flags(arguments):
        raise ValueError(f"{flags[0]} is for raw pixels (--raw); a budget and a file have a code of their own")
    else:
        chosen_size_and_loss(arguments)
        chosen_loss(arguments, None, [])


def is_raw(arguments: argparse.Namespace) -> bool:
    return arguments.raw or (arguments.default_form == "raw" and arguments.budget is None and not arguments.as_file)


def chosen_size_and_loss(arguments: argparse.Namespace) -> tuple[int, float]:
    packet_size = DEFAULT_PACKET_SIZE if arguments.packet_size is None else arguments.packet_size
    planned_loss = DEFAULT_PLANNED_LOSS if arguments.planned_loss is None else arguments.planned_loss
    return checked_size_and_loss(packet_size, planned_loss)
