"""Serial ports. Unless it is told otherwise, a terminal device changes bytes, echoes them and ends a read at 0x04."""

import contextlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

if sys.platform != "win32":  # whose ports pass bytes as they are
    import termios

_NOT_OUR_TERMINAL = getattr(os, "O_NOCTTY", 0)  # or a service that opens a port would get its hang-up signals
_PORT_OF_WINDOWS = re.compile(r"(\\\\\.\\)?COM\d+[:\\]?", re.IGNORECASE)  # COM3, or \\.\COM12


def opener(path: str, flags: int) -> int:
    """For `open`, where the path may be a port."""
    return os.open(path, flags | _NOT_OUR_TERMINAL, 0o666)


def is_port_of_windows(path: Path) -> bool:
    return sys.platform == "win32" and _PORT_OF_WINDOWS.fullmatch(str(path)) is not None


def check_speed(baud: int | None, paths: list[Path]) -> None:
    """That the system knows it, and that one of `paths` can be a port."""
    if baud is None:
        return
    if sys.platform == "win32":
        raise ValueError(f"--baud is not supported on Windows: set the speed first, as with `mode COM3 BAUD={baud}`")
    if not any(path.is_char_device() for path in paths):
        raise ValueError("--baud needs a serial port by its name, such as /dev/ttyUSB0")
    known = sorted(int(name[1:]) for name in dir(termios) if re.fullmatch(r"B[1-9]\d*", name))
    if baud not in known:
        raise ValueError(f"--baud {baud} cannot be set on this system; it knows {', '.join(map(str, known))}")


@contextlib.contextmanager
def raw_mode(path: Path, baud: int | None = None, for_writing: bool = False) -> Iterator[None]:
    """Meanwhile a port passes every byte as it is. Its parity and handshake by wire stay as they are."""
    with contextlib.ExitStack() as undo:
        if os.name == "posix" and path.is_char_device():
            port = opener(str(path), (os.O_WRONLY if for_writing else os.O_RDONLY) | os.O_NONBLOCK)
            undo.callback(os.close, port)
            if _is_our_terminal(port):  # raw mode would switch Ctrl-C off
                raise ValueError(f"{str(path)!r} is this terminal, and packets are not text")
            if os.isatty(port):
                undo.callback(_restore, port, _make_raw(port, path))
            if baud:
                _set_speed(port, path, baud)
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


def _set_speed(port: int, path: Path, baud: int) -> None:
    speeds = [getattr(termios, f"B{baud}")] * 2  # in and out
    try:
        settings = termios.tcgetattr(port)
        settings[4:6] = speeds
        termios.tcsetattr(port, termios.TCSANOW, settings)
        is_set = termios.tcgetattr(port)[4:6] == speeds  # a driver may take another without a word
    except termios.error:
        is_set = False
    if not is_set:
        raise OSError(f"{str(path)!r} does not take --baud {baud}")


def _restore(port: int, settings: list) -> None:
    with contextlib.suppress(termios.error):  # it may have been unplugged
        termios.tcsetattr(port, termios.TCSADRAIN, settings)  # once all that was written has left
