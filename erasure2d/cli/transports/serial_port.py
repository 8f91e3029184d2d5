"""Serial ports, through pyserial. Left as it is, a port changes bytes, echoes them and ends a read at 0x04."""

import contextlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import serial

if sys.platform != "win32":
    import termios

    from serial.serialposix import CMSPAR

_PORT_OF_WINDOWS = re.compile(r"(?:\\\\\.\\)?(COM\d+)[:\\]?", re.IGNORECASE)  # COM3, or \\.\COM12


def name_on_windows(path: Path) -> str | None:
    """Gives "COM3" for any spelling of that port, and None for other paths and on other systems."""
    found = _PORT_OF_WINDOWS.fullmatch(str(path))
    return found[1] if found and sys.platform == "win32" else None


def check_speed(baud: int | None, paths: list[Path]) -> None:
    if baud and not any(name_on_windows(path) or path.is_char_device() for path in paths):
        raise ValueError("--baud needs a serial port by its name, such as /dev/ttyUSB0 or COM3")


@contextlib.contextmanager
def opened(path: Path, baud: int | None, access: int) -> Iterator[serial.Serial | None]:
    """Gives a port whose reads never wait, or None for a path that is opened as any file is. The caller closes it.

    `access` is os.O_RDONLY or os.O_WRONLY. On Linux and macOS the port gets its earlier settings back.
    """
    port = None
    with contextlib.ExitStack() as undo:
        if baud and (name := name_on_windows(path)):
            port = serial.Serial(name, baud, timeout=0)
        elif os.name == "posix" and path.is_char_device():
            device = os.open(path, access | os.O_NOCTTY | os.O_NONBLOCK)
            undo.callback(os.close, device)
            with contextlib.suppress(OSError):  # Only our own terminal answers this.
                if os.tcgetpgrp(device) == os.getpgrp():
                    raise ValueError(f"{str(path)!r} is this terminal, and packets are not text")
            if os.isatty(device):
                undo.callback(_restore, device, termios.tcgetattr(device))
                port = _open_as_it_is_set(path, device, baud)
            elif baud:
                raise ValueError(f"{str(path)!r} does not take --baud {baud}")
        yield port


def _open_as_it_is_set(path: Path, device: int, baud: int | None) -> serial.Serial:
    """Open a port with the settings that it has. pyserial's defaults are 9600 baud, no parity and no handshake."""
    speeds = {getattr(termios, name): int(name[1:]) for name in dir(termios) if re.fullmatch(r"B[1-9]\d*", name)}
    _, _, control, _, _, speed, _ = termios.tcgetattr(device)
    baud = baud or speeds.get(speed)
    if baud is None:
        raise ValueError(f"{str(path)!r} is set to no standard speed; give --baud")
    parities = "SM" if control & CMSPAR else "EO"  # These are space and mark, or even and odd.
    try:
        port = serial.Serial(
            str(path),
            baud,
            parity=parities[bool(control & termios.PARODD)] if control & termios.PARENB else serial.PARITY_NONE,
            stopbits=2 if control & termios.CSTOPB else 1,
            rtscts=bool(control & termios.CRTSCTS),
            timeout=0,
        )
    except (termios.error, ValueError) as error:
        raise ValueError(f"{str(path)!r} does not take --baud {baud}: {error.args[-1]}") from error
    if speeds.get(termios.tcgetattr(device)[5], baud) != baud:  # A driver may take another speed without a word.
        raise ValueError(f"{str(path)!r} does not take --baud {baud}")
    return port


def _restore(device: int, settings: list) -> None:
    with contextlib.suppress(termios.error):  # It may have been unplugged.
        termios.tcsetattr(device, termios.TCSADRAIN, settings)  # This waits until all that was written has left.
