"""erasure2d decode: pictures from the packets in files, on a serial port or on standard input, as they come."""

import argparse
import contextlib
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from erasure2d.cli.flags.code import read_code
from erasure2d.cli.flags.quantities import baud
from erasure2d.cli.outputs import console
from erasure2d.cli.outputs.console import complain, tell
from erasure2d.cli.outputs.files import check_folder, check_output
from erasure2d.cli.outputs.first_picture import FirstPicture
from erasure2d.cli.outputs.folder_lock import locked
from erasure2d.cli.outputs.folder_names import KEPT_PACKETS
from erasure2d.cli.outputs.picture_folder import PictureFolder
from erasure2d.cli.sending.paths import Listing
from erasure2d.cli.standard import STANDARD
from erasure2d.cli.transports import serial_port
from erasure2d.cli.transports.incoming import Incoming
from erasure2d.cli.transports.inputs import chunks_of
from erasure2d.packets.captures import CaptureCheck
from erasure2d.packets.inbox import Inbox
from erasure2d.packets.packet_stream import PacketScanner
from erasure2d.packets.receiver import FAILED_CHECKSUM
from erasure2d.wording import counted

_PAUSE_SECONDS = 0.5  # After this much silence, a header's claim to more bytes is doubted.


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="of packets, or a folder or a port; default: standard input"
    )
    parser.add_argument(
        "--out",
        required=True,
        metavar="PATH",
        help="a folder (one that exists, or ends in /) for every picture; else a file, or -, for the first",
    )
    parser.add_argument("--code-file", type=Path, metavar="JSON", help="the sender's code, if it came from a file")
    parser.add_argument("--baud", type=baud, metavar="BITS", help="the port's speed; else it is left alone")


def execute(arguments: argparse.Namespace) -> int:
    out = Path(arguments.out)
    paths = [path for name in arguments.files or [STANDARD] for path in _inputs_named(name, arguments.baud)]
    serial_port.check_speed(arguments.baud, paths)
    code = arguments.code_file and read_code(arguments.code_file)
    kept = {path for path in paths if path.name.endswith(KEPT_PACKETS)}  # such a file goes once its picture is complete
    output: PictureFolder | FirstPicture
    with contextlib.ExitStack() as held:
        if arguments.out.endswith(("/", os.sep)) or (out != STANDARD and out.is_dir()):
            check_folder(out)
            held.enter_context(locked(out))
            output = PictureFolder(out, code)
        else:
            check_output(out, [*(path for path in paths if path != STANDARD), arguments.code_file])
            output = FirstPicture(out, code)
        ports = {path: held.enter_context(serial_port.opened(path, arguments.baud, os.O_RDONLY)) for path in paths}
        incoming = Incoming(chunks_of(paths, ports, may_vanish=kept))
        stream = _Stream(incoming)
        with incoming.started():
            _decode(stream, output)

    was_stopped = incoming.signal is not None
    if isinstance(output, FirstPicture):
        _report_first(output, stream, to_stderr=out == STANDARD, was_stopped=was_stopped)
        if output.receiver and (output.receiver.was_spoilt or output.receiver.begun.has_wrong_pixels()):
            return 1
    else:
        _report_folder(output, stream, was_stopped)
        if output.has_failed:
            return 1
    return 0 if incoming.signal is None else 128 + incoming.signal


def _inputs_named(name: Path, baud: int | None) -> list[Path]:
    if name == STANDARD:
        if sys.stdin.isatty():
            raise ValueError("name a file of packets or a serial port, or pipe them in")
        return [name]
    if serial_port.name_on_windows(name):
        if baud is None:
            raise ValueError(f"give the speed of {name}, such as --baud 9600")
        return [name]
    listing = Listing(name)
    if listing.unreadable or not listing.files:
        raise ValueError(listing.why_none(how_to_enter=f"name {str(name / '**')!r}"))
    return listing.files


class _Stream:
    """Finds the packets in the incoming bytes, and notes what was wrong with the other bytes."""

    def __init__(self, incoming: Incoming) -> None:
        self.scanner = PacketScanner()
        self.capture = CaptureCheck()
        self.fault: OSError | None = None  # This is set if an input could not be read to its end.
        self._incoming = incoming
        self._is_cause_told = False

    def batches(self) -> Iterator[list[bytes]]:
        heard_at = time.monotonic()
        try:
            for chunks in self._incoming.batches():
                for chunk in chunks:
                    self.capture.add(chunk)
                    packets = self.scanner.add(chunk) if chunk else self.scanner.end()
                    if packets:
                        self.tell_cause()
                    yield packets
                    heard_at = time.monotonic()
                if time.monotonic() - heard_at > _PAUSE_SECONDS:
                    self.tell_cause()
                    yield self.scanner.pause()
                if console.output.is_unread:
                    self._incoming.stop()
        except OSError as error:
            self.fault = error
        self.capture.add(b"")
        yield self.scanner.end()

    def tell_cause(self) -> None:
        if self.capture.cause and not self._is_cause_told:
            self._is_cause_told = True
            complain(f"Packets are lost in the input: {self.capture.cause}.")

    def passed_over(self) -> str:
        skipped = self.scanner.skipped
        return f" {counted(skipped, 'byte')} {'was' if skipped == 1 else 'were'} passed over." if skipped else ""

    def nothing_found(self, inbox: Inbox) -> ValueError:
        message = f"the input holds no sound packet, in {counted(self.scanner.skipped, 'byte')}"
        if self.capture.cause:
            message += f"; {self.capture.cause}"
        elif self.scanner.begins_newer:
            message += "; it begins like packets of a later format, which a newer erasure2d may read"
        return ValueError(inbox.refusal or message)


def _decode(stream: _Stream, output: PictureFolder | FirstPicture) -> None:
    for packets in stream.batches():
        if stream.capture.cause and isinstance(output, PictureFolder):
            output.doubt_losses()
        for packet in packets:
            output.feed(packet)
        if isinstance(output, PictureFolder):
            output.tend()
    if output.has_heard:
        stream.tell_cause()
    if isinstance(output, FirstPicture):
        _check_sending(output)
    output.finish()
    if stream.fault:  # The pictures that came before the fault have been written.
        raise stream.fault


def _check_sending(first: FirstPicture) -> None:
    """What is left of a sending that has failed its checksum must not be written as the picture."""
    if first.receiver and first.receiver.is_spoilt:
        raise ValueError(f"{FAILED_CHECKSUM}. Nothing is written; have it sent again.")
    if first.receiver and first.receiver.was_spoilt:
        complain(f"erasure2d: at first, {FAILED_CHECKSUM}. Only what came after that is used.")


def _report_folder(folder: PictureFolder, stream: _Stream, was_stopped: bool) -> None:
    if not folder.has_heard and not was_stopped:
        raise stream.nothing_found(folder.inbox)
    if folder.inbox.refusal:
        complain(f"Some packets could not be used: {folder.inbox.refusal}")
    tell(folder.summary() + stream.passed_over())


def _report_first(first: FirstPicture, stream: _Stream, to_stderr: bool, was_stopped: bool) -> None:
    if first.receiver is None:
        if was_stopped:
            return
        raise stream.nothing_found(first.inbox)
    counts = [f"{first.good:,} good", f"{stream.scanner.damaged:,} damaged"]
    if others := first.sound - first.good:
        counts.append(f"{others:,} of another picture")
    say = complain if to_stderr else tell
    say(f"Packets: {', '.join(counts)}.{stream.passed_over()}\n{first.receiver.verdict()}")
