"""The `erasure2d` command."""

import argparse
import contextlib
import functools
import operator
import os
import sys
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NoReturn

from tqdm import tqdm

import channel
import codec
from codec.codes.storage import MAX_FILE_BYTES
from codec.decoders.decode import METHODS
from codec.warmup import warm_up
from erasure2d.lab import report, sweeps
from erasure2d.lab.paper.claims import all_claims
from erasure2d.link import presets
from erasure2d.link.loss_flags import LOSS_FLAGS, LossFlag
from erasure2d.link.painting import pattern_under
from erasure2d.link.transmission import EncodedPicture, lay_out
from erasure2d.pictures.intake import load_picture
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.samples import SAMPLES, sample_picture
from erasure2d.resources import PAGE_SCRIPT

from .output_files import check_targets, write_files

_PICTURES = ("original", "damaged", "restored")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. A picture that stays damaged is a result, not an error, so it still returns 0."""
    parser = _build_parser()
    arguments, rest = parser.parse_known_args(argv)
    if arguments.command == "app":
        return _app(rest)
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        arguments.action(arguments)
    except (ValueError, OSError, MemoryError) as error:
        print(f"erasure2d: {str(error) or 'out of memory'}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _build_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="erasure2d", description="Send a picture through a lossy network and repair it.")
    commands = parser.add_subparsers(dest="command", required=True)
    # No abbreviations: a flag added later would break the scripts that use them.
    command = functools.partial(commands.add_parser, allow_abbrev=False)
    command("app", help="start the page; further flags, such as --server.port 8600, go to Streamlit")

    run = command("run", help="send one picture, and write three PNGs and report.json")
    source = run.add_mutually_exclusive_group(required=True)
    source.add_argument("picture", nargs="?", type=Path, help="a picture file")
    source.add_argument("--sample", choices=SAMPLES, help="a sample picture instead of a file")
    run.add_argument("--out", type=Path, default=Path("out"), metavar="DIR", help="default: out")
    losses = run.add_argument_group("losses", "They add up, and each flag may be repeated.")
    for entry in LOSS_FLAGS:
        names = tuple(field.name.upper() for field in entry.fields)
        losses.add_argument(
            entry.flag, dest=entry.flag, action="append", nargs=len(names), metavar=names, help=entry.help
        )
    losses.add_argument("--paint", action="append", metavar="STROKES", help="strokes from the page's Share view")
    run.add_argument("--method", choices=METHODS, default="auto", help="the decoder; default: auto")
    run.add_argument("--tile", type=int, metavar="PIXELS", help="a packet's side; default: by the picture's size")
    _add_shared_flags(run)
    run.set_defaults(action=_run)

    sweep = command("sweep", help="compare the schemes as the loss grows, and write CSV")
    sweep.add_argument("--against", choices=sweeps.AXES, default="loss", help="default: loss")
    sweep.add_argument("--trials", type=int, default=sweeps.DEFAULT_TRIALS, help="at each point; default: %(default)s")
    sweep.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")
    _add_shared_flags(sweep)
    sweep.set_defaults(action=_sweep)

    command("paper", help="print the paper's claims beside what we compute").set_defaults(action=_paper)
    return parser


def _add_shared_flags(parser: argparse.ArgumentParser) -> None:
    code = parser.add_mutually_exclusive_group()
    names = (*presets.RATES, *presets.CONSTRUCTIONS)
    code.add_argument("--code", choices=names, default="1/2", help="a rate, or a code of the paper; default: 1/2")
    code.add_argument("--systematic", type=int, nargs=4, metavar=("N", "K", "MU1", "MU2"), help="a code of that size")
    code.add_argument("--code-file", type=Path, metavar="JSON", help="a saved code, with its own field")
    parser.add_argument(
        "--field", type=int, metavar="BITS", help="GF(2^BITS); default: 8. Above 16, a thumbnail is sent"
    )
    parser.add_argument("--no-interleave", dest="interleave", action="store_false", help="send in the code's order")
    parser.add_argument("--seed", type=int, default=0, help="of the losses; default: 0")


def _chosen_code(arguments: argparse.Namespace) -> codec.Code:
    if arguments.code_file:
        if arguments.field is not None:
            raise ValueError("--field cannot be used with --code-file, which names its own field")
        with arguments.code_file.open("rb") as file:
            return codec.code_from_json(file.read(MAX_FILE_BYTES + 1))
    bits = 8 if arguments.field is None else arguments.field
    if arguments.systematic:
        n, k, mu1, mu2 = arguments.systematic
        return codec.systematic_code(n, k, mu1, mu2, bits)
    return presets.named_code(arguments.code, bits)


def _read_loss(entry: LossFlag, words: list[str]) -> channel.Loss:
    values: list[Any] = []
    for field, word in zip(entry.fields, words, strict=True):
        try:
            values.append(int(word) if field.type is int else float(word))
        except ValueError:
            kind = "a whole number" if field.type is int else "a number such as 0.3"
            raise ValueError(f"{entry.flag}: {field.name.upper()} must be {kind}, got {word!r}") from None
    return entry.model(*values)


@contextlib.contextmanager
def _standard_error_muted() -> Iterator[None]:
    """Picture decoders, those in C too, print complaints of their own beside our one line."""
    kept = os.dup(2)
    try:
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


def _run(arguments: argparse.Namespace) -> None:
    targets = {name: arguments.out / f"{name}.png" for name in _PICTURES}
    report_path = arguments.out / "report.json"
    check_targets([*targets.values(), report_path], [arguments.picture, arguments.code_file])
    losses = [_read_loss(entry, words) for entry in LOSS_FLAGS for words in getattr(arguments, entry.flag) or ()]
    code = _chosen_code(arguments)
    with _standard_error_muted():
        picture = sample_picture(arguments.sample) if arguments.sample else load_picture(arguments.picture)
    picture, layout = lay_out(presets.fit_to_field(picture, code), code, arguments.tile, arguments.interleave)
    losses += [pattern_under(strokes, layout) for strokes in arguments.paint or ()]
    loss = functools.reduce(operator.or_, losses or [channel.RandomLoss(0)])

    warm_up()
    result = EncodedPicture(picture, layout).send(loss, arguments.method, arguments.seed)
    contents = {path: png_bytes(getattr(result, name), picture.icc_profile) for name, path in targets.items()}
    contents[report_path] = report.report_json(result, loss, arguments.method, arguments.seed, picture.notes).encode()
    write_files(contents)
    for note in picture.notes:
        print(f"Note: {note}")
    print(report.verdict(result), report.credit(result, arguments.method))


def _sweep(arguments: argparse.Namespace) -> None:
    check_targets([arguments.out] if arguments.out else [], [arguments.code_file])
    code = _chosen_code(arguments)
    sweep = sweeps.Sweep(code, arguments.against, arguments.trials, arguments.interleave, arguments.seed)
    with contextlib.suppress(KeyboardInterrupt):  # Ctrl-C keeps the trials so far
        for _ in tqdm(sweep.run(), total=sweep.trials, unit="trial"):
            pass
    if arguments.out:
        write_files({arguments.out: sweep.csv().encode()})
    else:
        print(sweep.csv(), end="")


def _paper(_: argparse.Namespace) -> None:
    for claim in all_claims():
        print(f"{claim.item}: {'holds' if claim.holds else 'DOES NOT HOLD'}")
        for label, text in (("  paper:    ", claim.says), ("  computed: ", claim.computed)):
            print(textwrap.fill(text, 100, initial_indent=label, subsequent_indent=" " * len(label)))


def _app(flags: list[str]) -> int:
    from erasure2d.ui.server import serve

    return serve(PAGE_SCRIPT, flags)
