"""The flags that choose a code and the order of sending."""

import argparse
import contextlib
import textwrap
from pathlib import Path

import codec
from codec import MAX_FILE_BYTES
from erasure2d.pipeline import presets

_LONGEST_MATRIX = 1000  # No more characters of a matrix are shown.


def add_code_flags(parser: argparse.ArgumentParser) -> None:
    code = parser.add_mutually_exclusive_group()
    code.add_argument(
        "--code", choices=presets.NAMES, help="a code rate, or a code for the paper's algorithm; default: 1/2"
    )
    code.add_argument(
        "--systematic",
        type=int,
        nargs=4,
        metavar=("N", "K", "MU1", "MU2"),
        help="N packets for every K tiles; a tile reaches MU1 rows down and MU2 columns across",
    )
    code.add_argument(
        "--generator", metavar="TEXT", help='G as a paper prints it, over --field, such as "1 + z1 + z2, 1 + z1 z2"'
    )
    code.add_argument("--code-file", type=Path, metavar="JSON", help="a saved code, with its own field")
    parser.add_argument(
        "--field",
        type=_field,
        metavar="BITS",
        help='GF(2^BITS), or a name such as "GF(16)" or "GF(64) mod x^6 + x + 1"; default: 8. '
        "Above 16 bits, a thumbnail is sent",
    )
    parser.add_argument("--no-interleave", dest="interleave", action="store_false", help="send in the code's order")
    parser.add_argument("--seed", type=int, default=0, help="of the losses; default: 0")


def chosen_code(arguments: argparse.Namespace) -> codec.Code:
    if arguments.code_file:
        if arguments.field is not None:
            raise ValueError("--field cannot be used with --code-file, which names its own field")
        return read_code(arguments.code_file)
    field = 8 if arguments.field is None else arguments.field
    if arguments.generator is not None:
        try:
            return codec.code_from_text(arguments.generator, field)
        except ValueError as error:
            raise ValueError(f"--generator: {error}") from None
    if arguments.systematic:
        n, k, mu1, mu2 = arguments.systematic
        return codec.systematic_code(n, k, mu1, mu2, field)
    return presets.named_code(arguments.code or "1/2", field)


def what_was_read(arguments: argparse.Namespace, code: codec.Code) -> list[str]:
    """Return lines that tell how --generator was read, so that the user can check it."""
    if arguments.generator is None:
        return []
    matrix = textwrap.shorten(codec.code_to_text(code), _LONGEST_MATRIX, placeholder=" ...")
    lines = [f"--generator was read as {codec.describe_code(code)}.", f"Its matrix, n x k: {matrix}"]
    return [*lines, note] if (note := codec.no_memory_note(code)) else lines


def given_code_flags(arguments: argparse.Namespace) -> list[str]:
    """Return the flags on the command line that choose how raw pixels are coded."""
    names = ("code", "systematic", "generator", "code_file", "field", "tile")
    given = [f"--{name.replace('_', '-')}" for name in names if getattr(arguments, name) is not None]
    if not arguments.interleave:
        given.append("--no-interleave")
    return given


def read_code(path: Path) -> codec.Code:
    with path.open("rb") as file:
        return codec.code_from_json(file.read(MAX_FILE_BYTES + 1))


def _field(text: str) -> codec.FieldLike:
    """Read --field, which is a number of bits such as "4", or a name such as "GF(16)"."""
    with contextlib.suppress(ValueError):
        return int(text)
    try:
        return codec.as_field(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
