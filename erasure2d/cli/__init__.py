"""The `erasure2d` command: it finds the subcommand, and turns its errors into one line."""

import argparse
import importlib
import signal
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from erasure2d.installation import VERSION

from . import signals
from .outputs import console

# Each is a file in commands/, with `add_flags` and `execute`. Only the one that is called is imported.
_SUBCOMMANDS = {
    "run": "send one picture, and write three PNGs and report.json",
    "encode": "write pictures as packets",
    "decode": "restore pictures from packets",
    "send": "send pictures over UDP",
    "receive": "receive pictures from UDP into a folder",
    "sweep": "compare the schemes as the loss grows, and write CSV",
    "paper": "print the paper's claims beside what we compute",
}


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any) -> None:
        import codec

        console.tell(f"erasure2d {VERSION}, kernel path {codec.kernel_path()}")
        parser.exit(int(console.output.fault is not None))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. A picture that stays damaged is no error, and gives 0."""
    console.prepare()
    try:
        try:
            status = _dispatch(argv)
        finally:
            console.tell(end="")  # This flushes what argparse has printed.
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        console.abandon(1)
        console.abandon(2)
        return 0
    except (ValueError, OSError, MemoryError) as error:
        console.complain(f"erasure2d: {str(error) or 'out of memory'}")
        status = 1
    except KeyboardInterrupt as interrupt:
        return 128 + (interrupt.number if isinstance(interrupt, signals.Stopped) else signal.SIGINT)
    if fault := console.output.fault:
        console.abandon(1)
        if not status:
            console.complain(f"erasure2d: cannot write to standard output: {fault.strerror}")
    return status or int(fault is not None)


def _dispatch(argv: Sequence[str] | None) -> int:
    words = sys.argv[1:] if argv is None else argv
    subcommand = next((word for word in words if not word.startswith("-")), None)
    parser = _build_parser(subcommand)
    arguments, rest = parser.parse_known_args(argv)
    if arguments.command == "app":
        from erasure2d.ui.server import serve  # Streamlit is slow to import.

        return serve(rest)
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    console.announce_compiling()
    status = arguments.action(arguments)  # Most subcommands return None.
    return status or 0


def _build_parser(called: str | None) -> argparse.ArgumentParser:
    parser = _Parser(prog="erasure2d", description="Send a picture through a lossy network and repair it.")
    parser.add_argument(
        "--version", action=_Version, nargs=0, help="show the version and the vector instructions in use"
    )
    commands = parser.add_subparsers(dest="command", required=True)
    # Flags cannot be abbreviated, as a flag added later would break the scripts that did so.
    app_help = "start the page; further flags, such as --server.port 8600, go to Streamlit"
    commands.add_parser("app", help=app_help, allow_abbrev=False)
    for name, summary in _SUBCOMMANDS.items():
        subcommand = commands.add_parser(name, help=summary, allow_abbrev=False)
        if name == called:
            module = importlib.import_module(f".commands.{name}", __name__)
            module.add_flags(subcommand)
            subcommand.set_defaults(action=module.execute)
    return parser
