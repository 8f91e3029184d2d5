"""What a folder holds of each picture, from this run or an earlier one, and the names that its files get."""

import re
from dataclasses import dataclass
from pathlib import Path

from .files import DRAFT_NAME

KEPT_PACKETS = ".incomplete.packets"
_INCOMPLETE = ".incomplete"
_OUR_NAME = re.compile(r"([0-9]{6,})-([0-9a-f]{12})((?:\.incomplete)?\.\w+)")  # 000017-5f0c2a91be34.incomplete.png


@dataclass(slots=True)
class Record:
    """The files of one picture. Each name is its number, its identity and an ending."""

    number: int
    identity: str
    ending: str | None = None  # This is set once the picture is written, as to ".png" or ".incomplete.jpg".
    is_from_earlier: bool = False  # The picture's file was written by an earlier run.

    @property
    def is_complete(self) -> bool:
        return self.ending is not None and not self.ending.startswith(_INCOMPLETE)

    def name(self, ending: str) -> str:
        return f"{self.number:06}-{self.identity}{ending}"


class FolderNames:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.records: dict[str, Record] = {}  # The key is a picture's identity.
        self.kept_packets: list[Path] = []  # Earlier runs have left these files of packets.
        self.outdated: list[tuple[str, Path]] = []  # A killed run left these files, each of a picture that is complete.
        names = sorted(path.name for path in folder.iterdir()) if folder.exists() else []
        # A killed run left these half written.
        self.drafts = [folder / name for name in names if DRAFT_NAME.fullmatch(name)]
        ours = [(int(found[1]), found[2], found[3]) for found in map(_OUR_NAME.fullmatch, names) if found]
        self._last_number = max((number for number, _, _ in ours), default=0)
        # Of several files of one picture, the complete one counts, then the one with packets, and then the latest.
        for number, identity, ending in sorted(ours, key=lambda name: (_rank(name[2]), -name[0])):
            if (folder / Record(number, identity).name(ending)).is_file():
                self._take_in(self.records.setdefault(identity, Record(number, identity)), number, ending)

    def record_of(self, identity: str) -> Record:
        """Find or make a picture's record. A picture that is new to the folder gets the next number."""
        if identity not in self.records:
            self._last_number += 1
            self.records[identity] = Record(self._last_number, identity)
        return self.records[identity]

    def picture_path(self, record: Record) -> Path | None:
        return self.folder / record.name(record.ending) if record.ending else None

    def packets_path(self, record: Record) -> Path:
        return self.folder / record.name(KEPT_PACKETS)

    def _take_in(self, record: Record, number: int, ending: str) -> None:
        if number != record.number:
            return
        path = self.folder / record.name(ending)
        if record.is_complete:
            if ending.startswith(_INCOMPLETE):
                self.outdated.append((record.identity, path))
        elif ending == KEPT_PACKETS:
            self.kept_packets.append(path)
        else:
            record.ending = ending
            record.is_from_earlier = True


def ending_for(extension: str, is_complete: bool) -> str:
    return extension if is_complete else _INCOMPLETE + extension


def _rank(ending: str) -> int:
    if ending == KEPT_PACKETS:
        return 1
    return 2 if ending.startswith(_INCOMPLETE) else 0
