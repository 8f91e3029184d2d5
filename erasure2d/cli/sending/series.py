"""The pictures of `encode` and `send`, one after another. A bad one is named and skipped."""

import argparse
import contextlib
import hashlib
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from erasure2d.cli.flags.losses import chosen_traces, trace_notes
from erasure2d.cli.flags.outgoing import check_outgoing_flags, is_raw
from erasure2d.cli.outputs.console import complain
from erasure2d.pictures.location import holds_location
from erasure2d.pictures.samples import SAMPLES

from . import outgoing
from .later_rounds import MOST_HELD_BYTES, Begun, LaterRounds
from .outgoing import Outgoing, Turn
from .paths import Listing, cannot_read
from .states import State, read_finished, state_of
from .watched_folder import Watcher


class Series:
    """Yields the pictures to send, and reads each when its turn comes. With a `watcher`, the series never ends."""

    def __init__(
        self, arguments: argparse.Namespace, watcher: Watcher | None = None, largest_packet: int | None = None
    ) -> None:
        check_outgoing_flags(arguments)
        self.skipped = 0
        self._arguments = arguments
        self._watcher = watcher
        self._largest_packet = largest_packet
        self._rounds = arguments.rounds or 1
        self._turn = Turn(number=0, packets_before=0, traces=chosen_traces(arguments))
        self._later = LaterRounds(self._give_up)
        names = arguments.pictures or [SAMPLES[arguments.sample].path]
        self.files = [] if watcher else self._files_of(names)
        self.is_single = self.files == names and len(names) == 1
        self._unsent = deque((path, state_of(path)) for path in self.files)

    def __iter__(self) -> Iterator[Outgoing]:
        """A new file goes before the later rounds of others."""
        while True:
            if new := self._next_file():
                picture = self._first_round(*new)
            elif begun := self._later.take():
                picture = self._later_round(begun)
            elif self._watcher:
                time.sleep(self._watcher.look_seconds)
                continue
            else:
                return
            if picture is not None and self._turn.packets_before == 0:
                picture = picture._replace(notes=[*trace_notes(self._arguments, self._turn.traces), *picture.notes])
            self._turn = self._turn.after(picture)
            if picture is not None:
                yield picture

    def _files_of(self, names: list[Path]) -> list[Path]:
        """List the files that the names stand for. A name without any is reported before the first picture is sent."""
        files = []
        for name in names:
            listing = Listing(name, self._arguments.recursive)
            if listing.files:
                files += listing.files
                for folder, cause in listing.unreadable.items():
                    self._skip(cannot_read(folder, cause))
            elif len(names) == 1:
                raise ValueError(listing.why_none())
            else:
                self._skip(listing.why_none())
        return files

    def _next_file(self) -> tuple[Path, State | None] | None:
        if self._watcher:
            self._watcher.look()
            return self._watcher.take()
        return self._unsent.popleft() if self._unsent else None

    def _first_round(self, path: Path, state: State | None) -> Outgoing | None:
        with self._skipping(path):
            if self._watcher and state:
                content = self._watcher.read(path, state)
            else:
                content, state = read_finished(path, state)
            if content is None:
                return None
            if is_raw(self._arguments):
                return self._fitting(outgoing.raw_pixels(self._name(path), content, self._arguments, self._turn))
            if self._arguments.budget is None and not self._arguments.as_file and holds_location(content):
                self._skip(
                    f"{path} holds a location, which anyone on the way could read: "
                    "--budget 64k sends the picture without it, and --as-file sends the file with it"
                )
                return None
            sending, notes = outgoing.prepare(content, self._arguments, self._turn)
            picture = outgoing.one_round(self._name(path), sending, 0, self._arguments, self._turn)
            if self._rounds > 1:
                self._later.add(Begun(path, state, hashlib.sha256(content).digest(), sending))
            return picture._replace(notes=notes)
        return None

    def _later_round(self, begun: Begun) -> Outgoing | None:
        with self._skipping(begun.path):
            sending = begun.sending
            if sending is None:
                content = _same_content(begun)
                if content is None:
                    self._give_up(begun)
                    return None
                sending, _ = outgoing.prepare(content, self._arguments, self._turn)
            name = f"{self._name(begun.path)}, round {begun.rounds_before + 1} of {self._rounds}"
            picture = outgoing.one_round(name, sending, begun.rounds_before, self._arguments, self._turn)
            begun.rounds_before += 1
            if begun.rounds_before < self._rounds:
                self._later.add(begun)
            return picture
        return None

    def _name(self, path: Path) -> str:
        """Name a file in messages. With --recursive that takes its path, as two folders may hold the same name."""
        return str(path) if self._arguments.recursive else path.name

    def _fitting(self, picture: Outgoing) -> Outgoing:
        if self._largest_packet and picture.packet_size > self._largest_packet:
            raise ValueError(f"a packet of {picture.packet_size:,} bytes fits no datagram: give a smaller --tile")
        return picture

    @contextlib.contextmanager
    def _skipping(self, path: Path) -> Iterator[None]:
        """Skip the picture if the block fails. If it is the only picture, the error is raised instead."""
        try:
            yield
        except OSError as error:
            cause = cannot_read(path, error.strerror or str(error))
            if self.is_single:
                raise OSError(cause) from error
            self._skip(cause)
        except (ValueError, MemoryError) as error:
            if self.is_single:
                raise
            self._skip(f"{path}: {str(error) or 'out of memory'}")

    def _skip(self, cause: str) -> None:
        self.skipped += 1
        complain(f"erasure2d: {cause.rstrip('.')}. It is skipped.")

    def _give_up(self, begun: Begun) -> None:
        self.skipped += 1
        complain(
            f"erasure2d: {begun.path} is given up after round {begun.rounds_before} of {self._rounds}: it has changed "
            f"or is gone, and only the newest {MOST_HELD_BYTES // 2**20} MB are held for later rounds."
        )


def _same_content(begun: Begun) -> bytes | None:
    """Read a picture's file again. Returns None if the file no longer has the content of the first round."""
    if not begun.seems_to_be_on_disk():
        return None
    content = begun.path.read_bytes()
    return content if hashlib.sha256(content).digest() == begun.digest else None
