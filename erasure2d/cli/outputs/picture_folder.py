"""Writing every picture of a link into a folder, each as soon as there is something to write."""

import re
import time
from dataclasses import dataclass
from pathlib import Path

import codec
from erasure2d.wire.inbox import Inbox
from erasure2d.wire.receiver import Receiver
from erasure2d.wording import percent

from .files import write_files

_OUR_NAME = re.compile(r"(\d{6,})-[0-9a-f]{12}\.")  # 000017-5f0c2a91be34.incomplete.png
_SHARPENING_SECONDS = 0.5  # at least, between two rounds of saving pictures on a budget
_SILENT_SECONDS = 10  # after which an unfinished picture is written and reported, though more of it may come
_MOST_ENTRIES = 50_000


@dataclass
class _Entry:
    """What the folder holds of an unfinished picture."""

    number: int
    path: Path | None = None
    parts: int = 0  # see `Reception.usable_parts`


class PictureFolder:
    def __init__(self, folder: Path, code: codec.Code | None) -> None:
        self.inbox = Inbox(code, hand_over=self._conclude)
        self.complete_count = 0
        self.incomplete_count = 0  # of files that are left in that state
        self._stray_packets = 0
        self._unusable = 0
        self._folder = folder
        self._last_number = _highest_number(folder)
        self._entries: dict[str, _Entry] = {}  # by identity
        self._heard_at: dict[Receiver, float] = {}  # of those with packets since they were last reported
        self._next_sharpening = time.monotonic() + _SHARPENING_SECONDS

    def feed(self, packet: bytes) -> None:
        receiver = self.inbox.feed(packet)
        if receiver is None:
            self._unusable += 1
        elif receiver.complete:
            self._write_and_report(receiver)
        elif not receiver.is_stray():
            self._entry_of(receiver)  # which gives it its number
            self._heard_at[receiver] = time.monotonic()

    def tend(self) -> None:
        """Call this often. It saves the pictures that have sharpened, and those that have fallen silent."""
        start = time.monotonic()
        if start < self._next_sharpening:
            return
        for receiver, heard_at in list(self._heard_at.items()):
            if start - heard_at > _SILENT_SECONDS:
                self._write_and_report(receiver)
            elif receiver.sharpens:
                self._write_if_better(receiver)
        end = time.monotonic()
        self._next_sharpening = end + max(_SHARPENING_SECONDS, 2 * (end - start))  # most time stays for new packets

    def finish(self) -> None:
        """No more packets will come."""
        for receiver in self.inbox.unfinished:
            self._conclude(receiver)

    def summary(self) -> str:
        sentences = [f"Wrote {self.complete_count:,} complete and {self.incomplete_count:,} incomplete."]
        if self._stray_packets:
            sentences.append(f"Stray packets, too few for a picture: {self._stray_packets:,}.")
        if unusable := self._unusable - self.inbox.late:
            sentences.append(f"Damaged, foreign or unusable: {unusable:,}.")
        return " ".join(sentences)

    def _conclude(self, receiver: Receiver) -> None:
        if receiver in self._heard_at:
            self._write_and_report(receiver)
        elif receiver.is_stray():
            if receiver.sharpens and self._write_if_better(receiver) is None:
                self._write_and_report(receiver)  # a few packets may hold a whole first layer
            else:
                self._stray_packets += receiver.tally.received

    def _write_and_report(self, receiver: Receiver) -> None:
        self._heard_at.pop(receiver, None)
        problem = self._write_if_better(receiver)
        path = self._entry_of(receiver).path
        if receiver.complete:
            del self._entries[receiver.identity]
        outcome = f"Nothing is written: {problem}." if problem else receiver.verdict()
        arrived = f"Packets: {receiver.tally.received:,}. {_loss_sentence(receiver)}"
        print(f"{path.name if path else receiver.identity}: {outcome} {arrived}", flush=True)

    def _write_if_better(self, receiver: Receiver) -> str | None:
        """Gives the cause if the receiver has nothing to write."""
        try:
            parts = receiver.usable_parts()
            earlier = self._entries.get(receiver.identity)
            if earlier and earlier.path and parts <= earlier.parts and not receiver.complete:
                return None
            content, extension = receiver.content()
        except ValueError as error:
            return str(error)

        entry = self._entry_of(receiver)
        path = self._free_path(entry, receiver, extension)
        write_files({path: content})
        if entry.path:
            self.incomplete_count -= 1
            if entry.path != path:
                entry.path.unlink(missing_ok=True)
        entry.path = path
        entry.parts = parts
        if receiver.complete:
            self.complete_count += 1
        else:
            self.incomplete_count += 1
        return None

    def _free_path(self, entry: _Entry, receiver: Receiver, extension: str) -> Path:
        """One that holds nothing, or our own earlier state of this picture."""
        mark = "" if receiver.complete else ".incomplete"
        while True:
            path = self._folder / f"{entry.number:06}-{receiver.identity}{mark}{extension}"
            if path == entry.path or not (path.exists() or path.is_symlink()):
                return path
            self._last_number += 1
            entry.number = self._last_number

    def _entry_of(self, receiver: Receiver) -> _Entry:
        if receiver.identity not in self._entries:
            self._last_number += 1
            self._entries[receiver.identity] = _Entry(self._last_number)
            if len(self._entries) > _MOST_ENTRIES:
                del self._entries[next(iter(self._entries))]
        return self._entries[receiver.identity]


def _highest_number(folder: Path) -> int:
    """Among the names from earlier runs."""
    names = [path.name for path in folder.iterdir()] if folder.exists() else []
    return max((int(found[1]) for found in map(_OUR_NAME.match, names) if found), default=0)


def _loss_sentence(receiver: Receiver) -> str:
    """For choosing --planned-loss."""
    loss = receiver.loss_seen()
    return "The loss cannot be told." if loss is None else f"The loss was about {percent(loss)}."
