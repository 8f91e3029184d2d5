"""Standard streams that may be closed, end early, or lack a character."""

import errno
import io
import os
import stat
import sys
from dataclasses import dataclass


@dataclass
class _StandardOutput:
    is_unread: bool = False  # The program that reads it, such as `head`, has closed the pipe.
    fault: OSError | None = None  # This is why a line could not be written.


output = _StandardOutput()


def prepare() -> None:
    output.is_unread, output.fault = False, None
    for name, mode in {"stdin": "r", "stdout": "w", "stderr": "w"}.items():
        if getattr(sys, name) is None:
            # A closed stream's number goes to the next file that is opened, which must not be one of the user's.
            nowhere = os.open(os.devnull, os.O_RDWR)
            os.set_inheritable(nowhere, True)
            setattr(sys, name, os.fdopen(nowhere, mode, closefd=False))
        if mode == "w" and isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def announce_compiling() -> None:
    """Arrange for a notice before compiling, but only on a terminal. A program would take it for an error."""
    import codec

    if sys.stderr.isatty():
        notice = "Compiling the decoder for this computer. This happens once, and takes up to 15 seconds."
        codec.before_compiling.append(lambda: complain(notice))


def tell(text: str = "", end: str = "\n") -> None:
    """Print a line on standard output. If that fails the work goes on, and `output` records why."""
    try:
        print(text, end=end, flush=True)
    except OSError as error:
        if is_closed_pipe(error):
            output.is_unread = True
            abandon(1)
        elif error.errno == errno.EIO and not _goes_to_a_file():  # the terminal has hung up
            abandon(1)
        else:
            output.fault = error


def complain(message: str) -> None:
    """Print a line on standard error, if anyone still reads it."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        abandon(2)


def is_closed_pipe(error: OSError) -> bool:
    """Tell whether a write to standard output failed as its reader has gone. Windows reports that as EINVAL."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return not _goes_to_a_file()
    return isinstance(error, BrokenPipeError)


def _goes_to_a_file() -> bool:
    try:
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    except (OSError, AttributeError):  # a program that calls us may have put anything in its place
        return False


def abandon(descriptor: int) -> None:
    """Send the rest of a stream nowhere, or Python would fail to flush it on the way out."""
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), descriptor)
