"""erasure2d send: pictures over UDP, at a steady rate."""

import argparse
import contextlib

from tqdm import tqdm

from erasure2d.cli.flags.outgoing import Outgoing, add_outgoing_flags, series
from erasure2d.cli.flags.quantities import bit_rate
from erasure2d.cli.links.udp import LARGEST_DATAGRAM, NO_SECURITY, PacedSender, address


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = f"Files go as they are, unless --budget or --raw is given. {NO_SECURITY}"
    parser.add_argument("--to", type=address, required=True, metavar="HOST:PORT", help="such as 127.0.0.1:5005")
    parser.add_argument(
        "--rate", type=bit_rate, default="5M", metavar="BITS", help="a second, such as 9600 or 1M; default: 5M"
    )
    add_outgoing_flags(parser, default_form="file")


def execute(arguments: argparse.Namespace) -> None:
    with contextlib.closing(PacedSender(arguments.to, arguments.rate)) as sender:
        for picture in series(arguments):
            if picture.packet_size > LARGEST_DATAGRAM:
                raise ValueError(f"a packet of {picture.packet_size:,} bytes fits no datagram: give a smaller --tile")
            for note in picture.notes:
                print(f"Note: {note}", flush=True)
            _send(picture, sender)
            print(f"{picture.name}: sent {picture.counts}.", flush=True)
    print(NO_SECURITY)


def _send(picture: Outgoing, sender: PacedSender) -> None:
    packets = tqdm(picture.packets, picture.name, total=len(picture.lost), unit=" packets", leave=False, disable=None)
    for packet, is_lost in zip(packets, picture.lost.tolist(), strict=True):
        sender.wait_for_turn(len(packet))  # a packet that is lost on the way has taken its time too
        if not is_lost:
            sender.send(packet)
