"""Reading a visitor's trace in its turn, and only if the server's memory can hold it."""

import contextlib
import io

import channel
from erasure2d.link.limits import Cost
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.serving.memory import MB

# Bytes that reading takes, fitted with benchmarks/estimates.py.
_FOR_A_LINE = 440
_FOR_A_CELL = 120
_FOR_A_PACKET = 4
_START = 2000  # characters that tell a log of ping, whose lines are not split into cells


def read_trace(content: str | bytes, column: str | None) -> channel.Trace:
    """As `channel.load_trace`. It also raises NoRoomError."""
    with contextlib.ExitStack() as held:

        def make_room(packets: int) -> None:
            if packets > len(content):  # the file's size did not foretell so many
                held.enter_context(shared_cache.working(Cost(seconds=1, memory=_FOR_A_PACKET * packets)))

        held.enter_context(shared_cache.working(Cost(seconds=1, memory=memory_to_load(content)), turns.READING))
        held.callback(channel.before_flags.reset, channel.before_flags.set(make_room))
        return channel.load_trace(io.StringIO(content) if isinstance(content, str) else io.BytesIO(content), column)


def memory_to_load(content: str | bytes) -> int:
    """In bytes, at most. Every line and every cell becomes several Python objects."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    lines = 1 + max(data.count(b"\n"), data.count(b"\r"))
    separators = 0 if b"icmp_seq=" in data[:_START] else sum(map(data.count, b" \t,;|"))
    copies = 7 if data.isascii() else 20  # one wide character widens all of a string
    return MB + copies * len(data) + _FOR_A_LINE * lines + _FOR_A_CELL * (lines + separators)
