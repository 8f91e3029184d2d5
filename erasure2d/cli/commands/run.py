"""erasure2d run: one picture, there and back."""

import argparse
from pathlib import Path

from codec import DECODERS
from erasure2d.cli.flags.code import add_code_flags, chosen_code, what_was_read
from erasure2d.cli.flags.losses import add_loss_flags, chosen_loss, chosen_traces, trace_notes
from erasure2d.cli.flags.picture import add_picture_flags, chosen_picture
from erasure2d.cli.outputs.console import tell
from erasure2d.cli.outputs.files import check_targets, write_files
from erasure2d.experiments import report
from erasure2d.pictures.figure import as_png
from erasure2d.pictures.png import png_bytes
from erasure2d.pipeline import summary
from erasure2d.pipeline.encoded import EncodedPicture

_PICTURES = ("original", "damaged", "restored")


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_picture_flags(parser)
    parser.add_argument("--out", type=Path, default=Path("out"), metavar="DIR", help="default: out")
    parser.add_argument("--method", choices=tuple(DECODERS), default="auto", help="the decoder; default: auto")
    add_loss_flags(parser)
    add_code_flags(parser)


def execute(arguments: argparse.Namespace) -> None:
    targets = {name: arguments.out / f"{name}.png" for name in _PICTURES}
    figure_path, report_path = arguments.out / "figure.png", arguments.out / "report.json"
    check_targets(
        [*targets.values(), figure_path, report_path],
        [arguments.picture, arguments.code_file, *(arguments.trace or ())],
    )
    picture, layout = chosen_picture(arguments, chosen_code(arguments))
    traces = chosen_traces(arguments)
    loss = chosen_loss(arguments, layout, traces)

    result = EncodedPicture(picture, layout).send(loss, arguments.method, arguments.seed)
    contents = {path: png_bytes(getattr(result, name), picture.icc_profile) for name, path in targets.items()}
    contents[figure_path] = as_png(result.figure())
    contents[report_path] = report.report_json(result, loss, arguments.method, arguments.seed, picture.notes).encode()
    write_files(contents)
    for note in [*what_was_read(arguments, layout.code), *trace_notes(arguments, traces)]:
        tell(f"Note: {note}")
    tell(f"{summary.verdict(result)}{summary.changes(picture.notes)} {summary.credit(result, arguments.method)}")
