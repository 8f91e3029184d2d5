"""The signals that ask a command to stop: Ctrl-C, SIGTERM, a terminal that hangs up, and Ctrl-Break on Windows."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_HANG_UP = getattr(signal, "SIGHUP", None)


class Stopped(KeyboardInterrupt):
    """Raised as Ctrl-C raises KeyboardInterrupt, so that drafts are removed and ports restored on the way out."""

    def __init__(self, number: int) -> None:
        self.number = number


def stop_at_once(number: int) -> None:
    raise Stopped(number)


@contextlib.contextmanager
def handled(on_first: Callable[[int], None]) -> Iterator[None]:
    """Within the block, the first signal to stop calls `on_first` with its number. A second one raises Stopped."""
    heard: list[int] = []

    def on_signal(number: int, _: object) -> None:
        if not heard:
            heard.append(number)
            on_first(number)
        elif number != _HANG_UP:  # A hang-up often comes twice, or right after SIGTERM.
            raise Stopped(number)

    with contextlib.ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():
            for number in (getattr(signal, name) for name in _NAMES if hasattr(signal, name)):
                if number == _HANG_UP and signal.getsignal(number) == signal.SIG_IGN:  # nohup has told us to ignore it.
                    continue
                undo.callback(signal.signal, number, signal.signal(number, on_signal))
        yield
