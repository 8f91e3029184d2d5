"""Standard streams that may be closed, end early, or lack a character."""

import codecs
import errno
import io
import os
import sys

_PLAIN = {"×": "x", "≈": "~", "“": '"', "”": '"'}


def prepare() -> None:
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


def complain(message: str) -> None:
    """One line on standard error, if anyone reads it."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        abandon(2)


def is_closed_pipe(error: Exception) -> bool:
    """Windows calls that an invalid argument. It says the same of a bad file name, but then gives the name."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def abandon(descriptor: int) -> None:
    """Send the rest of a stream nowhere, or Python would fail to flush it on the way out."""
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), descriptor)


def _in_plain_characters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_PLAIN.get(character, "?") for character in error.object[error.start : error.end]), error.end
