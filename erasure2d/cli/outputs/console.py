"""Standard streams that may be closed, end early, or lack a character."""

import codecs
import errno
import io
import os
import stat
import sys
from dataclasses import dataclass
from typing import IO

_PLAIN = {"×": "x", "≈": "~", "“": '"', "”": '"'}


@dataclass
class _StandardOutput:
    is_unread: bool = False  # its reader, such as `head`, has had enough
    fault: OSError | None = None  # why a line could not be written


output = _StandardOutput()


def prepare() -> None:
    output.is_unread, output.fault = False, None
    # A closed stream's number would go to the next file that is opened, and our messages into that file.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    codecs.register_error("plain", _in_plain_characters)
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, os.fdopen(descriptor, "w" if descriptor else "r", encoding="utf-8", closefd=False))
        elif descriptor and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plain")


def announce_compiling() -> None:
    """Only to a terminal: a program that reads our standard error expects errors there."""
    import codec

    if sys.stderr.isatty():
        notice = "Compiling the decoder for this computer. This happens once, and takes up to 15 seconds."
        codec.before_compiling.append(lambda: complain(notice))


def tell(text: str = "", end: str = "\n") -> None:
    """A line on standard output. If it cannot be written the work goes on, and `output` knows why."""
    try:
        print(text, end=end, flush=True)
    except OSError as error:
        if is_closed_pipe(error):
            output.is_unread = True
            abandon(1)
        elif error.errno == errno.EIO and not _is_a_file(sys.stdout):  # the terminal has hung up
            abandon(1)
        else:
            output.fault = error


def complain(message: str) -> None:
    """One line on standard error, if anyone reads it."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        abandon(2)


def is_closed_pipe(error: OSError) -> bool:
    """For an error in writing to standard output. Windows calls that an invalid argument, as it does much else."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return not _is_a_file(sys.stdout)
    return isinstance(error, BrokenPipeError)


def _is_a_file(stream: IO[str]) -> bool:
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except (OSError, AttributeError):  # a program that calls us may have put anything in its place
        return False


def abandon(descriptor: int) -> None:
    """Send the rest of a stream nowhere, or Python would fail to flush it on the way out."""
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), descriptor)


def _in_plain_characters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_PLAIN.get(character, "?") for character in error.object[error.start : error.end]), error.end
