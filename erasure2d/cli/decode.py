"""erasure2d decode: a picture from the packets in files or on standard input."""

import argparse
import contextlib
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from erasure2d.lab.report import percent
from erasure2d.pictures.png import png_bytes
from erasure2d.wire.packet_stream import PacketScanner
from erasure2d.wire.receiver import Receiver
from erasure2d.wire.source_reception import FileReception

from .chosen_code import read_code
from .output_files import STANDARD, check_output, write_output


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="shares of one picture; default: standard input"
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="PICTURE.png", help="a PNG, or - for standard output"
    )
    parser.add_argument("--code-file", type=Path, metavar="JSON", help="the sender's code, if it came from a file")


def execute(arguments: argparse.Namespace) -> None:
    check_output(arguments.out, [*arguments.files, arguments.code_file])
    receiver, scanner = Receiver(arguments.code_file and read_code(arguments.code_file)), PacketScanner()
    taken, refusal = Counter[bool](), None
    for packet in _packets(arguments.files or [STANDARD], scanner):
        try:
            taken[receiver.feed(packet)] += 1
        except ValueError as error:  # a usable picture may follow
            taken[False], refusal = taken[False] + 1, refusal or error
    if not taken[True]:
        newer = "; it begins like packets of a later format, which a newer erasure2d may read" * scanner.begins_newer
        raise refusal or ValueError(f"the input holds no sound packet, in {scanner.skipped:,} bytes{newer}")
    if isinstance(receiver.reception, FileReception):
        write_output(arguments.out, [receiver.data])
    elif arguments.out.suffix.lower() in ("", ".png"):
        picture = receiver.restored
        write_output(arguments.out, [png_bytes(picture, getattr(picture, "icc_profile", None))])
    else:
        raise ValueError(f"the picture is written as PNG, so --out must not end in {arguments.out.suffix}")

    counts = [
        f"{taken[True]:,} good",
        f"{scanner.damaged:,} damaged",
        *[f"{taken[False]:,} of another picture"] * bool(taken[False]),
    ]
    lines = [f"Packets: {', '.join(counts)}." + f" {scanner.skipped:,} bytes were passed over." * bool(scanner.skipped)]
    if receiver.exact:
        lines.append("It is restored bit for bit, and has the sender's checksum.")
    elif receiver.complete:
        lines.append("All of the compressed picture is back, and has the sender's checksum.")
    elif receiver.layer_count:
        lines.append("The picture is softer than the one that was sent.")
        lines.append(f"At least {receiver.packets_needed:,} more packets are needed.")
    else:
        missing = percent(receiver.missing_pixels.mean())
        lines.append(f"Of the pixels, {missing} are missing and written as 0.")
        lines.append(f"At least {receiver.packets_needed:,} more packets are needed.")
    print("\n".join(lines), file=sys.stderr if arguments.out == STANDARD else sys.stdout)


def _packets(paths: list[Path], scanner: PacketScanner) -> Iterator[bytes]:
    for path in paths:
        if path == STANDARD and sys.stdin.isatty():
            raise ValueError("name a file of packets, or pipe them in")
        with contextlib.nullcontext(sys.stdin.buffer) if path == STANDARD else path.open("rb") as file:
            yield from scanner.packets(file)
