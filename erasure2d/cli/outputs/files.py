"""Writing output files whole or not at all, and never over an input or another file of the user's."""

import contextlib
import errno
import os
import re
import stat
import sys
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from erasure2d.cli.standard import STANDARD
from erasure2d.cli.transports import serial_port

from . import console
from .earlier_results import is_any_result

if sys.platform != "win32":
    import fcntl

DRAFT_NAME = re.compile(r"\.[0-9a-f]{32}\.part")  # A file has such a name while we write it.
_CANNOT_SYNC_FULLY = (errno.EINVAL, errno.ENOTSUP, errno.ENOTTY)  # A shared disk may answer so.


class WriteError(OSError):
    """A file could not be written. The message names the file and the cause."""

    @property
    def is_disk_full(self) -> bool:
        return getattr(self.__cause__, "errno", None) in (errno.ENOSPC, errno.EDQUOT)


def check_targets(targets: list[Path], inputs: Iterable[Path | None]) -> None:
    _check_are_no_inputs(targets, inputs)
    for target in targets:
        check_replaceable(target)


def check_replaceable(target: Path, is_ours: Callable[[Path], bool] = is_any_result) -> None:
    """Refuse to replace a file of the user's. An empty file, a pipe or a device has nothing to lose, and passes."""
    real = _real_path(target)
    with writing(target, "check"):
        is_kept = real.is_file() and real.stat().st_size > 0 and not is_ours(real)
    if is_kept:
        raise ValueError(
            f"{str(target)!r} would be overwritten, and is not known as an earlier result of this command; "
            "choose another --out, or remove the file"
        )


def _check_are_no_inputs(targets: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    sources = [source for source in inputs if source is not None and source.exists()]
    for target in map(_real_path, targets):  # "new/.." leads somewhere even before "new" is made
        if target.is_dir():
            raise ValueError(f"{str(target)!r} is a folder, so it cannot be written; choose another --out")
        if target.exists() and any(target.samefile(source) for source in sources):
            raise ValueError(f"{str(target)!r} is an input and would be overwritten; choose another --out")


def write_files(contents: Mapping[Path, bytes | Iterable[bytes]], baud: int | None = None) -> None:
    """No target is touched until every file is on disk under a temporary name beside it. Raises WriteError.

    A symbolic link is written through, and a file that is replaced keeps its permissions.
    A pipe or a device is written to as it is, since a file must not take its place. `baud` is for a serial port.
    """
    drafts: dict[Path, Path] = {}
    try:
        for target, content in contents.items():
            parts = [content] if isinstance(content, bytes) else content
            with writing(target):
                if serial_port.name_on_windows(target) or (target.exists() and not target.is_file()):
                    with serial_port.opened(target, baud, os.O_WRONLY) as port, port or target.open("wb") as device:
                        device.writelines(parts)
                else:  # A draft from `tempfile` could be read by its owner alone, and so could the result.
                    drafts[target] = _real_path(target).with_name(f".{uuid.uuid4().hex}.part")
                    _write_draft(drafts[target], target, parts)
        for target, draft in drafts.items():
            with writing(target):
                draft.replace(_real_path(target))
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


@contextlib.contextmanager
def writing(target: Path, verb: str = "write") -> Iterator[None]:
    """Turn an OSError in the block into a WriteError. A BrokenPipeError passes as it is."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(f"cannot {verb} {str(target)!r}: {error.strerror or error}") from error


def sync(descriptor: int) -> None:
    """Make what was written outlast a power cut. On macOS, fsync alone leaves it in the disk's own memory."""
    os.fsync(descriptor)
    if sys.platform != "win32" and hasattr(fcntl, "F_FULLFSYNC"):
        try:
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
        except OSError as error:
            if error.errno not in _CANNOT_SYNC_FULLY:
                raise


def sync_folder(folder: Path) -> None:
    """Make a folder's new names outlast a power cut, where the system can do that."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            sync(descriptor)
        finally:
            os.close(descriptor)


def write_output(out: Path, content: Iterable[bytes], baud: int | None = None) -> None:
    """Write `content` to a file, a port or standard output."""
    if out != STANDARD:
        write_files({out: content}, baud)
        return
    try:
        sys.stdout.buffer.writelines(content)
        sys.stdout.buffer.flush()
    except OSError as error:
        if console.is_closed_pipe(error):
            raise BrokenPipeError from error
        raise WriteError(f"cannot write to standard output: {error.strerror}") from error


def check_folder(folder: Path) -> None:
    """Refuse a folder that cannot be made or written to."""
    nearest = next((path for path in (folder, *folder.parents) if path.exists()), None)
    if nearest is None:
        raise ValueError(f"the drive of {str(folder)!r} is not there; choose another --out")
    if not nearest.is_dir():
        raise ValueError(f"{str(nearest)!r} is not a folder; choose another --out")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"the folder {str(nearest)!r} cannot be written to; choose another --out")


def check_output(out: Path, inputs: Iterable[Path | None]) -> None:
    """Refuse to write bytes over an input or to a terminal. The caller must also call `check_replaceable`."""
    if out != STANDARD:
        _check_are_no_inputs([out], inputs)
    elif sys.stdout.isatty():
        raise ValueError("the output is not text, and not for a terminal: use a pipe, or --out with a file or a port")


def _write_draft(draft: Path, target: Path, parts: Iterable[bytes]) -> None:
    draft.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("xb") as file:
        if target.exists():
            _take_permissions(draft, target.stat())
        file.writelines(parts)
        file.flush()
        sync(file.fileno())


def _take_permissions(draft: Path, earlier: os.stat_result) -> None:
    """Give the draft the earlier file's owner and permissions, if possible. A camera's card stores neither."""
    if hasattr(os, "chown"):
        with contextlib.suppress(OSError):
            os.chown(draft, earlier.st_uid, earlier.st_gid)
    with contextlib.suppress(OSError):
        draft.chmod(stat.S_IMODE(earlier.st_mode))


def _real_path(path: Path) -> Path:
    """Follow a path's symbolic links, whether or not anything is at their end."""
    real = Path(os.path.realpath(path))
    if real.is_symlink():
        raise ValueError(f"{str(path)!r} is a loop of symbolic links; choose another --out")
    return real
