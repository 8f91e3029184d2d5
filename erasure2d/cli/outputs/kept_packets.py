"""The packets of unfinished pictures, on disk: an ordinary file of packets for each, within a limit for them all."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from erasure2d.packets.packet_stream import PacketScanner

from .console import complain
from .files import sync, sync_folder, writing

MOST_KEPT_BYTES = 2**30


class KeptPackets:
    def __init__(self, earlier: list[Path]) -> None:
        facts = {path: path.stat() for path in earlier if path.is_file()}
        in_order = sorted(facts, key=lambda path: facts[path].st_mtime_ns)
        # The file that has not grown for longest comes first.
        self._sizes = {path: facts[path].st_size for path in in_order}

    def __contains__(self, path: Path) -> bool:
        return path in self._sizes

    def read(self, path: Path) -> Iterator[bytes]:
        """Yield the sound packets in a file. A power cut may have left half a packet there."""
        try:
            with path.open("rb") as file:
                yield from PacketScanner().packets(file)
        except FileNotFoundError:  # The user is free to delete the file.
            self._sizes.pop(path, None)
        except OSError as error:
            complain(f"erasure2d: cannot read {str(path)!r}: {error.strerror}")

    def append(self, path: Path, packets: list[bytes]) -> None:
        """Append all the packets, or else append none and raise WriteError."""
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            size = _append(path, b"".join(packets))
        self._sizes.pop(path, None)
        self._sizes[path] = size
        self._stay_within_limit()

    def remove(self, path: Path) -> None:
        if path in self._sizes:
            with writing(path, "remove"):
                path.unlink(missing_ok=True)
            del self._sizes[path]

    def _stay_within_limit(self) -> None:
        total = sum(self._sizes.values())
        for path in list(self._sizes):
            if total <= MOST_KEPT_BYTES:
                break
            total -= self._sizes[path]
            with contextlib.suppress(OSError):
                self.remove(path)
                complain(f"{path.name} is removed: kept packets may take {MOST_KEPT_BYTES // 2**20:,} MB together.")


def _append(path: Path, data: bytes) -> int:
    """Append all of `data` or nothing, and return the file's new size."""
    before = path.stat().st_size if path.exists() else 0
    try:
        with path.open("ab") as file:
            file.write(data)
            file.flush()
            sync(file.fileno())
    except OSError:
        with contextlib.suppress(OSError):
            if before:
                os.truncate(path, before)
            else:
                path.unlink()
        raise
    if not before:
        sync_folder(path.parent)
    return before + len(data)
