"""The files that the names on a command line stand for: a folder for its files, and a wildcard for its matches."""

import glob
import os
import stat
from collections.abc import Iterator
from pathlib import Path

_HIDDEN_STARTS = (".", "~")
_TEMPORARY_ENDS = (".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".download", ".swp", "~")
_WINDOWS_OWN = ("thumbs.db", "desktop.ini")
_ANY_FOLDERS = "**"


class Listing:
    """The files that one name stands for just now. With `recursive`, folders within folders are entered."""

    def __init__(self, name: Path, recursive: bool = False) -> None:
        self.name = name
        self.unreadable: dict[Path, str] = {}  # Each folder that cannot be read has its cause here.
        self._recursive = recursive
        self._has_left_out_folders = False
        places = [name] if os.path.exists(name) else self._matches(name)
        self.files = sorted({file for place in places for file in self._files_at(place)})

    @property
    def holds_only_folders(self) -> bool:
        return self._has_left_out_folders and not self.files

    def why_none(self, how_to_enter: str = "give --recursive") -> str:
        """Explain why the name stands for no file."""
        if self.unreadable:
            return cannot_read(*next(iter(self.unreadable.items())))
        if self.holds_only_folders:
            cause = f"it holds no file, but only folders; to enter them, {how_to_enter}"
        elif os.path.isdir(self.name):
            cause = "the folder holds no file, but for hidden and temporary ones"
        else:
            cause = "no file matches it" if is_wildcard(self.name) else "there is no such file"
        return cannot_read(self.name, cause)

    def _matches(self, wildcard: Path) -> list[Path]:
        """Expand a wildcard. We find the folders of ** ourselves, as `glob` would follow loops of symbolic links."""
        if _ANY_FOLDERS not in wildcard.parts:
            return _plain_matches(wildcard)
        place = wildcard.parts.index(_ANY_FOLDERS)
        start = Path(*wildcard.parts[:place])
        tops = [start] if os.path.exists(start) else _plain_matches(start)
        folders = [folder for top in tops if os.path.isdir(top) for folder, _ in self._walk(top, recursive=True)]
        rest = wildcard.parts[place + 1 :]
        if not rest:
            return folders
        return [match for folder in folders for match in self._matches(folder.joinpath(*rest))]

    def _files_at(self, place: Path) -> list[Path]:
        if not os.path.isdir(place):
            return [place]
        return [file for _, files in self._walk(place, self._recursive) for file in files]

    def _walk(self, top: Path, recursive: bool) -> Iterator[tuple[Path, list[Path]]]:
        """Yield each folder once, with its files. Symbolic links come last, so that a folder keeps its own name."""
        starts = [top]
        seen = set(top.resolve().parents)  # A symbolic link to a parent is a loop too.
        for start in starts:
            for name, inner, files in os.walk(start, onerror=self._note_unreadable):
                folder = Path(name)
                if folder.resolve() in seen:
                    inner.clear()
                    continue
                seen.add(folder.resolve())
                inner[:] = sorted(entry for entry in inner if not is_hidden_or_temporary(folder / entry))
                paths = (folder / entry for entry in files)
                yield folder, [path for path in paths if not is_hidden_or_temporary(path) and path.is_file()]
                if not recursive:
                    self._has_left_out_folders |= bool(inner)
                    return
                starts += [folder / entry for entry in inner if os.path.islink(folder / entry)]

    def _note_unreadable(self, error: OSError) -> None:
        self.unreadable[Path(error.filename)] = error.strerror or str(error)


def cannot_read(path: Path, cause: str) -> str:
    return f"cannot read {str(path)!r}: {cause}"


def is_wildcard(path: Path) -> bool:
    return glob.has_magic(str(path))


def _plain_matches(wildcard: Path) -> list[Path]:
    # Brackets are first tried as plain characters, as on Windows.
    brackets_as_they_are = str(wildcard).replace("[", "[[]")
    matches = map(Path, glob.glob(brackets_as_they_are) or glob.glob(str(wildcard)))
    return [match for match in matches if os.path.exists(match) and not is_hidden_or_temporary(match)]


def is_hidden_or_temporary(path: Path) -> bool:
    name = path.name.lower()
    if name.startswith(_HIDDEN_STARTS) or name.endswith(_TEMPORARY_ENDS) or name in _WINDOWS_OWN:
        return True
    try:
        return bool(getattr(path.stat(), "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN)
    except OSError:  # The file has just been renamed.
        return True
