"""Writing the first picture of a stream to one file."""

from pathlib import Path

import codec
from erasure2d.cli.standard import STANDARD
from erasure2d.packets.inbox import Inbox
from erasure2d.packets.receiver import Receiver
from erasure2d.wording import counted_are

from .earlier_results import is_any_result
from .files import check_replaceable, write_output

# A picture is chosen once this share of its packets is in. Fewer may be left over from an earlier one.
_LEAST_SHARE = 0.1


class FirstPicture:
    def __init__(self, out: Path, code: codec.Code | None) -> None:
        self.inbox = Inbox(code, hand_over=self._consider)
        self.receiver: Receiver | None = None  # This is None until a picture is chosen.
        self.good = 0  # This counts the chosen picture's packets.
        self.sound = 0  # This counts the packets of all pictures.
        self._out = out
        self._runner_up: Receiver | None = None  # It has the most packets, and is written if none is chosen.
        self._is_written = False

    def feed(self, packet: bytes) -> None:
        self.sound += 1
        if self.receiver:
            self.good += self.receiver.feed(packet)
        elif (candidate := self.inbox.feed(packet)) and _is_a_picture(candidate):
            self._choose(candidate)
        if self.receiver and not self._is_written and self.receiver.complete:
            self._write(self.receiver)

    @property
    def has_heard(self) -> bool:
        return self.sound > 0

    def finish(self) -> None:
        """No more packets will come. Raises ValueError if a picture was begun, but nothing can be written."""
        for receiver in self.inbox.unfinished:
            self._consider(receiver)
        if self.receiver is None and self._runner_up:
            self._choose(self._runner_up)
        if self.receiver and not self._is_written:
            self._write(self.receiver)

    def _consider(self, receiver: Receiver) -> None:
        if self._runner_up is None or receiver.begun.received > self._runner_up.begun.received:
            self._runner_up = receiver

    def _choose(self, receiver: Receiver) -> None:
        self.receiver = receiver
        self.good = receiver.begun.received + receiver.begun.repeats

    def _write(self, receiver: Receiver) -> None:
        if receiver.is_file():
            if receiver.packets_needed:  # under the name that the user chose, its holes would go unnoticed
                needed = counted_are(receiver.packets_needed, "more packet")
                raise ValueError(
                    f"the file is not complete: at least {needed} needed. Give --out a folder to get it with its holes"
                )
        elif self._out.suffix.lower() not in ("", ".png"):
            raise ValueError(f"the picture is written as PNG, so --out must not end in {self._out.suffix}")
        data = receiver.content().data
        if self._out != STANDARD:  # a file that was sent as it is bears no mark of ours, so only its very bytes tell
            check_replaceable(self._out, lambda path: is_any_result(path) or _holds(path, data))
        write_output(self._out, [data])
        self._is_written = True


def _holds(path: Path, data: bytes) -> bool:
    return path.stat().st_size == len(data) and path.read_bytes() == data


def _is_a_picture(receiver: Receiver) -> bool:
    return not receiver.begun.is_stray() and receiver.begun.received >= _LEAST_SHARE * receiver.begun.data_packets
