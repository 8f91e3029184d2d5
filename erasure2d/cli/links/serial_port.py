"""Serial ports. Unless it is told otherwise, a terminal device changes bytes, echoes them and ends a read at 0x04."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path

if sys.platform != "win32":  # whose ports pass bytes as they are
    import termios

_NOT_OUR_TERMINAL = getattr(os, "O_NOCTTY", 0)  # or a service that opens a port would get its hang-up signals


def opener(path: str, flags: int) -> int:
    """For `open`, where the path may be a port."""
    return os.open(path, flags | _NOT_OUR_TERMINAL, 0o666)


@contextlib.contextmanager
def raw_mode(path: Path, for_writing: bool = False) -> Iterator[None]:
    """Meanwhile a port passes every byte as it is. Its speed, parity and handshake by wire stay as they are."""
    with contextlib.ExitStack() as undo:
        if os.name == "posix" and path.is_char_device():
            port = opener(str(path), (os.O_WRONLY if for_writing else os.O_RDONLY) | os.O_NONBLOCK)
            undo.callback(os.close, port)
            if _is_our_terminal(port):  # raw mode would switch Ctrl-C off
                raise ValueError(f"{str(path)!r} is this terminal, and packets are not text")
            if os.isatty(port):
                undo.callback(_restore, port, _make_raw(port, path))
        yield


def _is_our_terminal(port: int) -> bool:
    try:
        return os.tcgetpgrp(port) == os.getpgrp()
    except OSError:
        return False


def _make_raw(port: int, path: Path) -> list:
    """Gives the settings as they were."""
    try:
        before = termios.tcgetattr(port)
        _, _, control, _, in_speed, out_speed, special = termios.tcgetattr(port)
        control = control & ~termios.CSIZE | termios.CS8 | termios.CREAD | termios.CLOCAL  # 8 bits, and no modem
        special[termios.VMIN], special[termios.VTIME] = 1, 0  # a read waits for one byte, however long
        termios.tcsetattr(port, termios.TCSANOW, [termios.IGNBRK, 0, control, 0, in_speed, out_speed, special])
    except termios.error as error:
        raise OSError(f"cannot put the port {str(path)!r} in raw mode: {error.args[-1]}") from error
    return before


def _restore(port: int, settings: list) -> None:
    with contextlib.suppress(termios.error):  # it may have been unplugged
        termios.tcsetattr(port, termios.TCSADRAIN, settings)  # once all that was written has left
