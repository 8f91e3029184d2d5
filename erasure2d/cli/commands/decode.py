"""erasure2d decode: pictures from the packets in files or on standard input, as they come."""

import argparse
import contextlib
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from erasure2d.cli.flags.code import read_code
from erasure2d.cli.links.incoming import Incoming
from erasure2d.cli.outputs.console import complain
from erasure2d.cli.outputs.files import STANDARD, check_folder, check_output
from erasure2d.cli.outputs.first_picture import FirstPicture
from erasure2d.cli.outputs.picture_folder import PictureFolder
from erasure2d.wire.inbox import Inbox
from erasure2d.wire.packet_stream import CHUNK_BYTES, PacketScanner

_PAUSE_SECONDS = 0.5  # of silence, after which a header's claim to more bytes is doubted


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="of packets; default: standard input")
    parser.add_argument(
        "--out",
        required=True,
        metavar="PATH",
        help="a folder (one that exists, or ends in /) for every picture; else a file, or -, for the first",
    )
    parser.add_argument("--code-file", type=Path, metavar="JSON", help="the sender's code, if it came from a file")


def execute(arguments: argparse.Namespace) -> int:
    out, paths = Path(arguments.out), arguments.files or [STANDARD]
    _check_inputs(paths)
    code = arguments.code_file and read_code(arguments.code_file)
    output: PictureFolder | FirstPicture
    if arguments.out.endswith(("/", os.sep)) or (out != STANDARD and out.is_dir()):
        check_folder(out)
        output = PictureFolder(out, code)
    else:
        check_output(out, [*arguments.files, arguments.code_file])
        output = FirstPicture(out, code)

    scanner, incoming = PacketScanner(), Incoming(_chunks(paths))
    with incoming.started():
        try:
            for packets in _scanned(incoming, scanner):
                for packet in packets:
                    output.feed(packet)
                output.tend()
        except _InputError:  # what came before it is kept
            output.finish()
            raise
        output.finish()

    if isinstance(output, PictureFolder):
        _report_folder(output, scanner, was_stopped=incoming.signal is not None)
    else:
        _report_first(output, scanner, to_stderr=out == STANDARD, was_stopped=incoming.signal is not None)
    return 0 if incoming.signal is None else 128 + incoming.signal


class _InputError(OSError):
    """An input could not be read to its end."""


def _check_inputs(paths: list[Path]) -> None:
    for path in paths:
        if path != STANDARD:
            path.stat()
        elif sys.stdin.isatty():
            raise ValueError("name a file of packets, or pipe them in")


def _chunks(paths: list[Path]) -> Iterator[bytes]:
    """Whatever is there, without waiting for more. An empty chunk ends each file."""
    for path in paths:
        try:
            with _opened(path) as file:
                while chunk := file.read(CHUNK_BYTES):
                    yield chunk
        except OSError as error:
            raise _InputError(f"cannot read {str(path)!r}: {error.strerror}") from error
        yield b""


def _opened(path: Path) -> contextlib.AbstractContextManager[IO[bytes]]:
    """Without a buffer, which would wait until it is full."""
    if path == STANDARD:
        return contextlib.nullcontext(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer))
    return path.open("rb", buffering=0)


def _scanned(incoming: Incoming, scanner: PacketScanner) -> Iterator[list[bytes]]:
    heard_at = time.monotonic()
    for chunks in incoming.batches():
        for chunk in chunks:
            yield scanner.add(chunk) if chunk else scanner.end()
            heard_at = time.monotonic()
        if time.monotonic() - heard_at > _PAUSE_SECONDS:
            yield scanner.pause()
    yield scanner.end()


def _report_folder(folder: PictureFolder, scanner: PacketScanner, was_stopped: bool) -> None:
    if not (folder.complete_count or folder.inbox.unfinished or was_stopped):
        raise _nothing_found(folder.inbox, scanner)
    if folder.inbox.refusal:
        complain(f"Some packets could not be used: {folder.inbox.refusal}")
    print(folder.summary() + _passed_over(scanner))


def _report_first(first: FirstPicture, scanner: PacketScanner, to_stderr: bool, was_stopped: bool) -> None:
    if first.receiver is None:
        if was_stopped:
            return
        raise _nothing_found(first.inbox, scanner)
    counts = [f"{first.good:,} good", f"{scanner.damaged:,} damaged"]
    if others := first.sound - first.good:
        counts.append(f"{others:,} of another picture")
    lines = [f"Packets: {', '.join(counts)}.{_passed_over(scanner)}", first.receiver.verdict()]
    print("\n".join(lines), file=sys.stderr if to_stderr else sys.stdout)


def _passed_over(scanner: PacketScanner) -> str:
    return f" {scanner.skipped:,} bytes were passed over." if scanner.skipped else ""


def _nothing_found(inbox: Inbox, scanner: PacketScanner) -> ValueError:
    message = f"the input holds no sound packet, in {scanner.skipped:,} bytes"
    if scanner.begins_newer:
        message += "; it begins like packets of a later format, which a newer erasure2d may read"
    return ValueError(inbox.refusal or message)
