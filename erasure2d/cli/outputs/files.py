"""Writing output files whole or not at all, and never over an input."""

import errno
import os
import sys
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path

STANDARD = Path("-")  # standard input or output


def check_targets(targets: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    sources = [source for source in inputs if source is not None and source.exists()]
    for target in map(_real_path, targets):  # "new/.." leads somewhere even before "new" is made
        if target.is_dir():
            raise ValueError(f"{str(target)!r} is a folder, so it cannot be written; choose another --out")
        if target.exists() and any(target.samefile(source) for source in sources):
            raise ValueError(f"{str(target)!r} is an input and would be overwritten; choose another --out")


def write_files(contents: Mapping[Path, bytes | Iterable[bytes]]) -> None:
    """No target is touched until every file is on disk under a temporary name beside it.

    A symbolic link is written through.
    A pipe or a device is written to as it is, since a file must not take its place.
    """
    regular = {target: _real_path(target) for target in contents if target.is_file() or not target.exists()}
    drafts = {target: path.with_name(f".{uuid.uuid4().hex}.part") for target, path in regular.items()}
    for path in regular.values():
        path.parent.mkdir(parents=True, exist_ok=True)
    try:
        for target, content in contents.items():
            with drafts[target].open("xb") if target in drafts else target.open("wb") as file:
                file.writelines([content] if isinstance(content, bytes) else content)
                file.flush()
                if target in drafts:
                    os.fsync(file.fileno())
        for target, draft in drafts.items():
            draft.replace(regular[target])
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        raise OSError(f"cannot write {str(target)!r}: {error.strerror}") from error
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def write_output(out: Path, content: Iterable[bytes]) -> None:
    """To a file, or to standard output."""
    if out == STANDARD:
        sys.stdout.buffer.writelines(content)
        sys.stdout.buffer.flush()
    else:
        write_files({out: content})


def check_folder(folder: Path) -> None:
    """That it can be made, or written to."""
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if not nearest.is_dir():
        raise ValueError(f"{str(nearest)!r} is not a folder; choose another --out")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"the folder {str(nearest)!r} cannot be written to; choose another --out")


def check_output(out: Path, inputs: Iterable[Path | None]) -> None:
    """For output that is not text."""
    if out != STANDARD:
        check_targets([out], inputs)
    elif sys.stdout.isatty():
        raise ValueError("the output is not text, so it is not written to a terminal: use --out FILE, or a pipe")


def _real_path(path: Path) -> Path:
    """Where its symbolic links lead, whether or not anything is there."""
    real = Path(os.path.realpath(path))
    if real.is_symlink():
        raise ValueError(f"{str(path)!r} is a loop of symbolic links; choose another --out")
    return real
