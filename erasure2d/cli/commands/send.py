"""erasure2d send: pictures over UDP, at a steady rate."""

import argparse
import contextlib
from collections import Counter

from tqdm import tqdm

from erasure2d.cli import signals
from erasure2d.cli.flags.outgoing import add_outgoing_flags
from erasure2d.cli.flags.quantities import bit_rate
from erasure2d.cli.links.addresses import address
from erasure2d.cli.links.udp import LARGEST_DATAGRAM, NO_SECURITY, PacedSender
from erasure2d.cli.outputs import console
from erasure2d.cli.outputs.console import complain, tell
from erasure2d.cli.sending.outgoing import Outgoing
from erasure2d.cli.sending.series import Series


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = f"Files go as they are, unless --budget or --raw is given. {NO_SECURITY}"
    parser.add_argument(
        "--to",
        type=address,
        required=True,
        metavar="HOST:PORT",
        help="such as 127.0.0.1:5005, or a group",
    )
    parser.add_argument("--interface", metavar="ADDRESS", help="of this machine, by which a group or broadcast is sent")
    parser.add_argument(
        "--rate", type=bit_rate, default="5M", metavar="BITS", help="a second, such as 9600 or 1M; default: 5M"
    )
    parser.add_argument("--watch", action="store_true", help="go on to send each new file, until Ctrl-C")
    add_outgoing_flags(parser, default_form="file")


def execute(arguments: argparse.Namespace) -> int:
    with contextlib.closing(PacedSender(arguments.to, arguments.rate, arguments.interface)) as sender:
        series = Series(arguments, arguments.watch, LARGEST_DATAGRAM)
        link = _Link(sender)
        if arguments.watch:
            tell("Watching for files. Ctrl-C ends it.")
        its_end = contextlib.suppress(KeyboardInterrupt) if arguments.watch else contextlib.nullcontext()
        with its_end, signals.handled(signals.stop_at_once):
            for picture in series:
                link.send(picture)
                if console.output.is_unread:
                    break
    causes = "; ".join(link.unsent)
    if link.unsent and not link.sent:
        raise OSError(f"nothing could be sent to {arguments.to}: {causes}")
    if link.unsent:
        tell(f"Packets that could not be sent, and count as lost: {link.unsent.total():,} ({causes}).")
    tell(NO_SECURITY)
    return 1 if series.skipped else 0


class _Link:
    """Counts the packets that leave, and those that a passing fault costs."""

    def __init__(self, sender: PacedSender) -> None:
        self.sent = 0
        self.unsent: Counter[str] = Counter()  # by cause
        self._sender = sender

    def send(self, picture: Outgoing) -> None:
        for note in picture.notes:
            tell(f"Note: {note}")
        lost = picture.lost.copy()
        packets = tqdm(picture.packets, picture.name, total=len(lost), unit=" packets", leave=False, disable=None)
        for index, packet in enumerate(packets):
            self._sender.wait_for_turn(len(packet))  # a packet that is lost on the way has taken its time too
            if not lost[index]:
                lost[index] = not self._send_packet(packet)
        unsent = int(lost.sum() - picture.lost.sum())
        of_those = f", of which {unsent:,} could not be sent" if unsent else ""
        tell(f"{picture.name}: sent {picture._replace(lost=lost).counts}{of_those}.")

    def _send_packet(self, packet: bytes) -> bool:
        cause = self._sender.send(packet)
        if cause is None:
            self.sent += 1
            return True
        if cause not in self.unsent:
            complain(f"erasure2d: a packet could not be sent: {cause}. It counts as lost, and sending goes on.")
        self.unsent[cause] += 1
        return False
