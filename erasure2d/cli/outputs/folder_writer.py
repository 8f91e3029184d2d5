"""Putting a picture's states and packets into a folder. A write that fails is tried again, and ends nothing."""

import contextlib
import functools
import os
import shutil
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from erasure2d.packets.receiver import Content

from .console import complain, tell
from .files import WriteError, sync_folder, write_files, writing
from .folder_names import FolderNames, Record, ending_for
from .kept_packets import KeptPackets
from .retries import Retries

_PICTURE, _PACKETS = "picture", "packets"  # These are the two things that a write may store.
_SYNC_SECONDS = 1  # A new name may be only in the system's memory for this long, as syncing each is slow.


class FolderWriter:
    """Writes and removes the files of pictures, each of which is known by its identity.

    `on_losing` is called for a picture that could be neither written nor held in memory.
    """

    def __init__(self, folder: Path, on_losing: Callable[[str], None]) -> None:
        self.complete_count = 0
        self.retries = Retries(self._give_up)
        self._names = FolderNames(folder)
        self._kept = KeptPackets(self._names.kept_packets)
        self._on_losing = on_losing
        self._left_incomplete: set[str] = set()
        self._lost_count = 0
        self._unsynced_since: float | None = None
        self._reports: dict[str, str] = {}  # Each line waits here until its picture is written.
        for identity, path in self._names.outdated:
            self._remove(identity, path)
        for draft in self._names.drafts:
            with contextlib.suppress(OSError):
                draft.unlink()

    def summary(self) -> str:
        sentence = f"Wrote {self.complete_count:,} complete and {len(self._left_incomplete):,} incomplete."
        if self.retries.failed:
            unwritten = self._lost_count + self.retries.count_waiting(_PICTURE)
            sentence += f" Writing failed for {len(self.retries.failed):,}; still not written: {unwritten:,}."
        return sentence

    def tend(self, at_once: bool = False) -> None:
        """Call this often. It tries failed writes again, and makes new names outlast a power cut."""
        self.retries.try_again(at_once)
        if self._unsynced_since is not None and (at_once or time.monotonic() - self._unsynced_since > _SYNC_SECONDS):
            sync_folder(self._names.folder)
            self._unsynced_since = None

    def give_number(self, identity: str) -> None:
        self._names.record_of(identity)

    def complete_name(self, identity: str) -> str | None:
        """Return the name of a picture's file, if it is complete in the folder or this run has written it complete."""
        record = self._names.records.get(identity)
        if record is None or record.ending is None or not record.is_complete:
            return None
        if record.is_from_earlier and not os.path.lexists(self._names.folder / record.name(record.ending)):
            del self._names.records[identity]
            return None
        return record.name(record.ending)

    def has_packets(self, identity: str) -> bool:
        record = self._names.records.get(identity)
        return record is not None and self._names.packets_path(record) in self._kept

    def kept_packets(self, identity: str) -> Iterator[bytes]:
        if self.has_packets(identity):
            yield from self._kept.read(self._names.packets_path(self._names.record_of(identity)))

    def keep(self, identity: str, packets: list[bytes]) -> None:
        """Add packets to those that are kept. The list is emptied once they are on disk, and may grow until then."""

        def append() -> None:
            record = self._names.record_of(identity)
            write = functools.partial(self._kept.append, self._names.packets_path(record), packets)
            if preview := self._before_the_preview(record, write, sum(map(len, packets))):
                complain(f"{preview.name} is removed, as the disk needs its room for the picture's packets.")
            packets.clear()

        if packets and not self.retries.is_waiting(identity, _PACKETS):
            self.retries.attempt(identity, _PACKETS, append, sum(map(len, packets)))

    def discard(self, identity: str) -> None:
        """Remove an unfinished picture's files, and cancel its waiting writes."""
        record = self._names.records.get(identity)
        if record is None:
            return
        self.retries.cancel(identity, _PICTURE)
        self._reports.pop(identity, None)
        self._left_incomplete.discard(identity)
        if preview := self._names.picture_path(record):
            self._remove(identity, preview)
        record.ending = None
        self._remove_packets(record)

    def is_richer_on_disk(self, identity: str, content: Content) -> bool:
        """Guess whether the picture's file on disk holds more than `content`, by counting bytes that are not zero.

        Holes are zeros, and a PNG grows with its detail. Without the file's packets, that is all we can tell.
        """
        path = self._names.picture_path(self._names.record_of(identity))
        try:
            earlier = path.read_bytes() if path else b""
        except OSError:
            return False
        return len(earlier) - earlier.count(0) > len(content.data) - content.data.count(0)

    def write(self, identity: str, content: Content, is_complete: bool) -> None:
        """Write a picture in place of its earlier state."""
        write = functools.partial(self._write, self._names.record_of(identity), content, is_complete)
        self.retries.attempt(identity, _PICTURE, write, len(content.data))

    def has_picture(self, identity: str) -> bool:
        """Tell whether the picture is in the folder, or is waiting to be written."""
        return self._names.record_of(identity).ending is not None or self.is_unwritten(identity)

    def is_unwritten(self, identity: str) -> bool:
        return self.retries.is_waiting(identity, _PICTURE)

    def report(self, identity: str, words: str) -> None:
        """Print `words` after the name of the picture's file, as soon as that is written."""
        if self.is_unwritten(identity):
            self._reports[identity] = words
        else:
            path = self._names.picture_path(self._names.record_of(identity))
            tell(f"{path.name if path else identity}: {words}")

    def _write(self, record: Record, content: Content, is_complete: bool) -> None:
        ending = ending_for(content.extension, is_complete)
        write = functools.partial(write_files, {self._names.folder / record.name(ending): content.data})
        self._before_the_preview(record, write, len(content.data), is_complete)
        earlier = self._names.picture_path(record)
        # The picture must be safe before its packets are removed.
        if is_complete and self.has_packets(record.identity):
            sync_folder(self._names.folder)
        elif self._unsynced_since is None:
            self._unsynced_since = time.monotonic()
        # An earlier state of that name may still be waiting to be removed.
        self.retries.cancel(record.identity, record.name(ending))
        if earlier and ending != record.ending:
            self._remove(record.identity, earlier)
        record.ending = ending
        record.is_from_earlier = False
        if is_complete:
            self.complete_count += 1
            self._left_incomplete.discard(record.identity)
            self._remove_packets(record)
        else:
            self._left_incomplete.add(record.identity)
        if words := self._reports.pop(record.identity, None):
            self.report(record.identity, words)

    def _before_the_preview(
        self, record: Record, write: Callable[[], None], size: int, is_complete: bool = False
    ) -> Path | None:
        """Write `size` bytes. On a full disk the picture's incomplete state makes room, and is returned.

        That state stays if it is the only copy of an unfinished picture, or if its room would not do.
        """
        try:
            write()
        except WriteError as error:
            preview = None if record.is_complete else self._names.picture_path(record)
            may_go = is_complete or self.has_packets(record.identity)
            if not (error.is_disk_full and preview and may_go and _room_without(preview) >= size):
                raise
            with writing(preview, "remove"):
                preview.unlink()
            record.ending = None
            self._left_incomplete.discard(record.identity)
            write()
            return preview
        return None

    def _remove(self, identity: str, path: Path) -> None:
        def remove() -> None:
            with writing(path, "remove"):
                path.unlink(missing_ok=True)

        self.retries.attempt(identity, path.name, remove)

    def _remove_packets(self, record: Record) -> None:
        remove = functools.partial(self._kept.remove, self._names.packets_path(record))
        self.retries.attempt(record.identity, _PACKETS, remove)

    def _give_up(self, identity: str, what: str) -> None:
        if what == _PICTURE:
            self._lost_count += 1
            self._reports.pop(identity, None)
            complain(f"erasure2d: the picture {identity} is let go unwritten, as memory has no more room for it")
            self._on_losing(identity)


def _room_without(path: Path) -> int:
    """Return the bytes that the disk would have free without this file, or 0 if it is gone already."""
    try:
        return shutil.disk_usage(path.parent).free + path.stat().st_size
    except OSError:
        return 0
