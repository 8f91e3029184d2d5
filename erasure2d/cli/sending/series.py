"""The pictures of `encode` and `send`, one after another. A bad one is named and skipped."""

import argparse
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from erasure2d.cli.flags.losses import chosen_traces, trace_notes
from erasure2d.cli.flags.outgoing import check_outgoing_flags
from erasure2d.cli.outputs.console import complain
from erasure2d.pictures.samples import SAMPLES

from .outgoing import Outgoing, Turn, outgoing
from .paths import files_named, why_none
from .watched_folder import LOOK_SECONDS, Watcher


class Series:
    """Each picture is read when its turn comes. With `watch` there is no end. Raises ValueError for bad flags."""

    def __init__(self, arguments: argparse.Namespace, watch: bool = False, largest_packet: int | None = None) -> None:
        check_outgoing_flags(arguments)
        if watch and arguments.sample:
            raise ValueError("--watch needs a folder, and not --sample")
        self.skipped = 0
        self._arguments = arguments
        self._largest_packet = largest_packet
        self._traces = chosen_traces(arguments)
        names = arguments.pictures or [SAMPLES[arguments.sample].path]
        self._watcher = Watcher(names) if watch else None
        self.files = [] if watch else self._files_of(names)
        self.is_single = not watch and self.files == names and len(names) == 1

    def __iter__(self) -> Iterator[Outgoing]:
        rounds = self._arguments.rounds or 1
        waiting: dict[int, deque[Path]] = {0: deque(self.files)}  # by the rounds that they have had
        number = packets_before = 0
        while found := self._next_in(waiting):
            path, rounds_before = found
            picture = self._read(Turn(path, rounds_before, number, packets_before, self._traces))
            number += 1
            if picture is None:
                continue
            if rounds_before:
                picture = picture._replace(name=f"{picture.name}, round {rounds_before + 1} of {rounds}", notes=[])
            if packets_before == 0:
                picture = picture._replace(notes=[*trace_notes(self._arguments, self._traces), *picture.notes])
            packets_before += len(picture.lost)
            if rounds_before + 1 < rounds:
                waiting.setdefault(rounds_before + 1, deque()).append(path)
            yield picture

    def _files_of(self, names: list[Path]) -> list[Path]:
        """A name that stands for no file is told before the first picture."""
        files = []
        for name in names:
            found = files_named(name)
            if not found and len(names) == 1:
                raise ValueError(why_none(name))
            if not found:
                self._skip(why_none(name))
            files += found
        return files

    def _next_in(self, waiting: dict[int, deque[Path]]) -> tuple[Path, int] | None:
        """One that has had the fewest rounds, and how many. So a new file goes before the repeats of others."""
        while True:
            if self._watcher:
                waiting[0].extend(self._watcher.new_files())
            for rounds_before, paths in waiting.items():
                if paths:
                    return paths.popleft(), rounds_before
            if not self._watcher:
                return None
            time.sleep(LOOK_SECONDS)

    def _read(self, turn: Turn) -> Outgoing | None:
        try:
            picture = outgoing(self._arguments, turn)
            if self._largest_packet and picture.packet_size > self._largest_packet:
                raise ValueError(f"a packet of {picture.packet_size:,} bytes fits no datagram: give a smaller --tile")
        except (ValueError, OSError, MemoryError) as error:
            if self.is_single:
                raise
            self._skip(f"{turn.path}: {getattr(error, 'strerror', None) or str(error) or 'out of memory'}")
            return None
        return picture

    def _skip(self, cause: str) -> None:
        self.skipped += 1
        complain(f"erasure2d: {cause.rstrip('.')}. It is skipped.")
