"""Reading a visitor's trace in its turn, and only if the server's memory can hold it."""

import contextlib
import io

import channel
from erasure2d.pipeline.limits import Cost
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.serving.memory import MB

# Bytes that reading takes, fitted with benchmarks/estimates.py.
_FOR_PANDAS = 80 * MB
_FOR_A_BYTE = 20
_FOR_A_PACKET = 4


def read_trace(content: str | bytes, column: str | None) -> channel.Trace:
    """Reads a trace with `channel.load_trace`. Raises NoRoomError if the server's memory cannot hold it."""
    with contextlib.ExitStack() as held:

        def make_room(packets: int) -> None:
            if packets > len(content):  # The trace has more packets than the file's size foretold.
                held.enter_context(shared_cache.working(Cost(seconds=1, memory=_FOR_A_PACKET * packets)))

        held.enter_context(shared_cache.working(Cost(seconds=1, memory=memory_to_load(content)), turns.READING))
        held.callback(channel.before_flags.reset, channel.before_flags.set(make_room))
        return channel.load_trace(io.StringIO(content) if isinstance(content, str) else io.BytesIO(content), column)


def memory_to_load(content: str | bytes) -> int:
    """The most bytes that reading a trace takes."""
    return _FOR_PANDAS + _FOR_A_BYTE * len(content)
