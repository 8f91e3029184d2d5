"""erasure2d receive: pictures from UDP, into a folder."""

import argparse
import contextlib
import math
import time
from pathlib import Path

from erasure2d.cli.flags.code import read_code
from erasure2d.cli.flags.quantities import seconds
from erasure2d.cli.outputs import console
from erasure2d.cli.outputs.console import complain, tell
from erasure2d.cli.outputs.files import check_folder
from erasure2d.cli.outputs.folder_lock import locked
from erasure2d.cli.outputs.picture_folder import PictureFolder
from erasure2d.cli.transports.addresses import address
from erasure2d.cli.transports.incoming import Incoming
from erasure2d.cli.transports.udp import NO_SECURITY
from erasure2d.cli.transports.udp_listener import Listener
from erasure2d.packets.files.files import file_packets
from erasure2d.packets.receiver import Receiver


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = f"It never answers. Ctrl-C ends it, and writes what it has. {NO_SECURITY}"
    parser.add_argument(
        "--listen", type=address, default="127.0.0.1:5005", metavar="HOST:PORT", help="or a group; default: %(default)s"
    )
    parser.add_argument("--interface", metavar="ADDRESS", help="of this machine, on which a multicast group is joined")
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER", help="for every picture")
    parser.add_argument("--idle", type=seconds, default=math.inf, metavar="SECONDS", help="end after this much silence")
    parser.add_argument("--code-file", type=Path, metavar="JSON", help="the sender's code, if it came from a file")


def execute(arguments: argparse.Namespace) -> int:
    check_folder(arguments.out)
    code = arguments.code_file and read_code(arguments.code_file)
    with (
        contextlib.closing(Listener(arguments.listen, arguments.interface, complain)) as listener,
        locked(arguments.out),
    ):
        folder = PictureFolder(arguments.out, code)
        incoming = Incoming(listener.datagrams())
        with incoming.started():
            _warm_up()
            tell(f"Listening on {listener.address}. {NO_SECURITY}")
            try:
                _receive(incoming, folder, arguments.idle)
            except OSError:  # The pictures that came before the fault are still written.
                folder.finish()
                raise
            folder.finish()
    tell(folder.summary())
    return 1 if folder.has_failed else 0


def _receive(incoming: Incoming, folder: PictureFolder, idle: float) -> None:
    heard_at = time.monotonic()
    refusal = cut = None
    for batch in incoming.batches():
        for datagram in batch:
            folder.feed(datagram)
        if batch:
            heard_at = time.monotonic()
        if time.monotonic() - heard_at > idle or console.output.is_unread:
            incoming.stop()
        folder.tend()
        if folder.inbox.refusal != refusal:
            refusal = folder.inbox.refusal
            complain(f"Some packets cannot be used: {refusal}")
        if folder.cuts.cause != cut:
            cut = folder.cuts.cause
            complain(f"Some packets cannot be used: {cut}.")


def _warm_up() -> None:
    """Have the solver loaded, or compiled, before the first picture has to wait for it."""
    receiver = Receiver()
    for packet in list(file_packets(bytes(100), packet_size=48))[2:]:
        receiver.feed(packet)
        receiver.usable_parts()
