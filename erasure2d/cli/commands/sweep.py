"""erasure2d sweep: the numbers behind the page's curves."""

import argparse
import contextlib
from pathlib import Path

from tqdm import tqdm

import codec
from erasure2d.cli.flags.code import add_code_flags, chosen_code, what_was_read
from erasure2d.cli.flags.losses import add_loss_flags, chosen_losses, chosen_traces, trace_notes
from erasure2d.cli.outputs.console import complain, tell
from erasure2d.cli.outputs.files import check_targets, write_files
from erasure2d.experiments import sweeps
from erasure2d.experiments.schemes.catalogue import Lengths, with_default_code


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--against", choices=sweeps.AXES, default="loss", help="default: loss")
    parser.add_argument("--trials", type=int, default=sweeps.DEFAULT_TRIALS, help="at each point; default: %(default)s")
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")
    parser.add_argument(
        "--block", type=int, default=Lengths().block, metavar="PACKETS", help="0 is one block; default: %(default)s"
    )
    parser.add_argument("--window", type=int, default=Lengths().window, metavar="TILES", help="default: %(default)s")
    add_loss_flags(parser)
    add_code_flags(parser)


def execute(arguments: argparse.Namespace) -> None:
    check_targets([arguments.out] if arguments.out else [], [arguments.code_file, *(arguments.trace or ())])
    code = chosen_code(arguments)
    is_own = (arguments.systematic or arguments.generator or arguments.code_file) and code != codec.default_code()
    traces = chosen_traces(arguments)
    say = tell if arguments.out else complain  # Without --out, standard output holds the CSV.
    for note in [*what_was_read(arguments, code), *trace_notes(arguments, traces)]:
        say(f"Note: {note}")
    sweep = sweeps.Sweep(
        code,
        arguments.against,
        arguments.trials,
        arguments.interleave,
        arguments.seed,
        Lengths(arguments.block, arguments.window),
        with_default_code(sweeps.SWEPT_SCHEMES) if is_own else sweeps.SWEPT_SCHEMES,
        chosen_losses(arguments, sweeps.sweep_layout(code, arguments.interleave), traces),
    )
    with contextlib.suppress(KeyboardInterrupt):  # Ctrl-C keeps the trials so far
        for _ in tqdm(sweep.run(), total=sweep.trials, unit="trial", disable=None):
            pass
    if arguments.out:
        write_files({arguments.out: sweep.csv().encode()})
    else:
        tell(sweep.csv(), end="")
