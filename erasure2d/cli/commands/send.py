"""erasure2d send: pictures over UDP, at a steady bit rate."""

import argparse
import contextlib
from collections import Counter

from tqdm import tqdm

from erasure2d.cli import signals
from erasure2d.cli.flags.outgoing import add_outgoing_flags
from erasure2d.cli.flags.quantities import bit_rate, seconds
from erasure2d.cli.outputs import console
from erasure2d.cli.outputs.console import complain, tell
from erasure2d.cli.sending.outgoing import Outgoing
from erasure2d.cli.sending.series import Series
from erasure2d.cli.sending.states import DEFAULT_SETTLE
from erasure2d.cli.sending.watched_folder import Watcher
from erasure2d.cli.transports.addresses import address
from erasure2d.cli.transports.udp import LARGEST_DATAGRAM, NO_SECURITY
from erasure2d.cli.transports.udp_sender import PacedSender
from erasure2d.wording import counted

_UNKNOWN_FATE = (
    "Sent means handed to this system, which may drop packets without a word. Only the receiver knows the loss."
)


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Files go as they are, unless --budget or --raw is given. "
        f"One that holds a location is skipped, unless --as-file is given. {NO_SECURITY}"
    )
    parser.add_argument(
        "--to",
        type=address,
        required=True,
        metavar="HOST:PORT",
        help="such as 127.0.0.1:5005, or a group",
    )
    parser.add_argument("--interface", metavar="ADDRESS", help="of this machine, by which a group or broadcast is sent")
    parser.add_argument(
        "--rate", type=bit_rate, default="5M", metavar="BITS", help="the bit rate, such as 9600 or 1M; default: 5M"
    )
    parser.add_argument("--watch", action="store_true", help="go on to send each new file, until Ctrl-C")
    parser.add_argument("--only-new", action="store_true", help="with --watch, pass over the files that are there")
    parser.add_argument(
        "--settle",
        type=seconds,
        metavar="SECONDS",
        help=f"with --watch, how long a file must stay unchanged; default: {DEFAULT_SETTLE}",
    )
    add_outgoing_flags(parser, default_form="file")


def execute(arguments: argparse.Namespace) -> int:
    with contextlib.closing(PacedSender(arguments.to, arguments.rate, arguments.interface)) as sender:
        watcher = _chosen_watcher(arguments)
        series = Series(arguments, watcher, LARGEST_DATAGRAM)
        counting = _CountingSender(sender, watcher)
        if arguments.watch:
            tell("Watching for files. Ctrl-C ends it.")
        its_end = contextlib.suppress(KeyboardInterrupt) if arguments.watch else contextlib.nullcontext()
        with its_end, signals.handled(signals.stop_at_once):
            for picture in series:
                counting.send(picture)
                if console.output.is_unread:
                    break
    causes = "; ".join(counting.unsent)
    if counting.unsent and not counting.sent:
        raise OSError(f"nothing could be sent to {arguments.to}: {causes}")
    if counting.unsent:
        tell(f"Packets that could not be sent, and count as lost: {counting.unsent.total():,} ({causes}).")
    tell(_UNKNOWN_FATE)
    tell(NO_SECURITY)
    return 1 if series.skipped else 0


def _chosen_watcher(arguments: argparse.Namespace) -> Watcher | None:
    if not arguments.watch:
        if arguments.only_new or arguments.settle:
            raise ValueError(f"{'--only-new' if arguments.only_new else '--settle'} needs --watch")
        return None
    if arguments.sample:
        raise ValueError("--watch needs a folder, and not --sample")
    return Watcher(arguments.pictures, arguments.settle or DEFAULT_SETTLE, arguments.recursive, arguments.only_new)


class _CountingSender:
    """Sends pictures, and counts the packets that the system takes and those that it refuses."""

    def __init__(self, sender: PacedSender, watcher: Watcher | None) -> None:
        self.sent = 0
        self.unsent: Counter[str] = Counter()  # Each cause has its count.
        self._sender = sender
        self._watcher = watcher

    def send(self, picture: Outgoing) -> None:
        for note in picture.notes:
            tell(f"Note: {note}")
        total, left_out, sent = len(picture.lost), int(picture.lost.sum()), 0
        packets = tqdm(picture.packets, picture.name, total=total, unit=" packets", leave=False, disable=None)
        for packet, is_left_out in zip(packets, picture.lost, strict=True):
            self._sender.wait_for_turn(len(packet))  # a packet that is lost on the way has taken its time too
            if not is_left_out and self._send_packet(packet):
                sent += 1
            if self._watcher:  # The watcher keeps looking, so that files settle while a picture is sent.
                self._watcher.look()
        counts = [f"sent {counted(sent, 'packet')} of {picture.packet_size:,} bytes"]
        if left_out:
            counts.append(f"the loss flags took out {left_out:,} of {total:,}")
        if unsent := total - left_out - sent:
            counts.append(f"{unsent:,} could not be sent")
        tell(f"{picture.name}: {'; '.join(counts)}.")

    def _send_packet(self, packet: bytes) -> bool:
        cause = self._sender.send(packet)
        if cause is None:
            self.sent += 1
            return True
        if cause not in self.unsent:
            complain(f"erasure2d: a packet could not be sent: {cause}. It counts as lost, and sending goes on.")
        self.unsent[cause] += 1
        return False
