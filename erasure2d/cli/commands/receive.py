"""erasure2d receive: pictures from UDP, into a folder."""

import argparse
import math
import time
from pathlib import Path

from erasure2d.cli.flags.code import read_code
from erasure2d.cli.flags.quantities import seconds
from erasure2d.cli.links.addresses import Address, address
from erasure2d.cli.links.incoming import Incoming
from erasure2d.cli.links.udp import NO_SECURITY, datagrams, listening_socket
from erasure2d.cli.outputs.console import complain
from erasure2d.cli.outputs.files import check_folder
from erasure2d.cli.outputs.picture_folder import PictureFolder
from erasure2d.wire.receiver import Receiver
from erasure2d.wire.sources.files import file_packets


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = f"It never answers. Ctrl-C ends it, and writes what it has. {NO_SECURITY}"
    parser.add_argument(
        "--listen", type=address, default="127.0.0.1:5005", metavar="HOST:PORT", help="default: %(default)s"
    )
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER", help="for every picture")
    parser.add_argument("--idle", type=seconds, default=math.inf, metavar="SECONDS", help="end after this much silence")
    parser.add_argument("--code-file", type=Path, metavar="JSON", help="the sender's code, if it came from a file")


def execute(arguments: argparse.Namespace) -> None:
    check_folder(arguments.out)
    folder = PictureFolder(arguments.out, arguments.code_file and read_code(arguments.code_file))
    with listening_socket(arguments.listen) as link:
        arguments.out.mkdir(parents=True, exist_ok=True)
        incoming = Incoming(datagrams(link))
        with incoming.started():
            _warm_up()
            print(f"Listening on {Address(*link.getsockname()[:2])}. {NO_SECURITY}", flush=True)
            _receive(incoming, folder, arguments.idle)
            folder.finish()
    print(folder.summary())


def _receive(incoming: Incoming, folder: PictureFolder, idle: float) -> None:
    heard_at = time.monotonic()
    refusal = None
    for batch in incoming.batches():
        for datagram in batch:
            folder.feed(datagram)
        if batch:
            heard_at = time.monotonic()
        elif time.monotonic() - heard_at > idle:
            incoming.stop()
        folder.tend()
        if folder.inbox.refusal != refusal:
            refusal = folder.inbox.refusal
            complain(f"Some packets cannot be used: {refusal}")


def _warm_up() -> None:
    """Have the solver loaded, or compiled, before the first picture has to wait for it."""
    receiver = Receiver()
    for packet in list(file_packets(bytes(100), packet_size=48))[2:]:
        receiver.feed(packet)
        receiver.usable_parts()
