"""The files that the names on a command line stand for: a folder for its files, and a wildcard for its matches."""

import glob
import stat
from pathlib import Path

_HIDDEN_STARTS = (".", "~")
_TEMPORARY_ENDS = (".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".download", ".swp", "~")
_WINDOWS_OWN = ("thumbs.db", "desktop.ini")


def files_named(path: Path) -> list[Path]:
    """In order of name; none if nothing is there. A folder's own folders are not entered."""
    if path.is_dir():
        return sorted(each for each in path.iterdir() if each.is_file() and not is_hidden_or_temporary(each))
    if path.exists():
        return [path]
    if not is_wildcard(path):
        return []
    brackets_as_they_are = str(path).replace("[", "[[]")  # as on Windows, where they are no wildcard
    matches = sorted(map(Path, glob.glob(brackets_as_they_are) or glob.glob(str(path))))
    wanted = [match for match in matches if match.exists() and not is_hidden_or_temporary(match)]
    return [file for match in wanted for file in files_named(match)]


def why_none(path: Path) -> str:
    """For a name that stands for no file."""
    if path.is_dir():
        cause = "the folder holds no file, but for hidden and temporary ones and those in folders of its own"
    else:
        cause = "no file matches it" if is_wildcard(path) else "there is no such file"
    return f"cannot read {str(path)!r}: {cause}"


def is_wildcard(path: Path) -> bool:
    return glob.has_magic(str(path))


def is_hidden_or_temporary(path: Path) -> bool:
    name = path.name.lower()
    if name.startswith(_HIDDEN_STARTS) or name.endswith(_TEMPORARY_ENDS) or name in _WINDOWS_OWN:
        return True
    try:
        return bool(getattr(path.stat(), "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN)
    except OSError:  # it has just been renamed
        return True
