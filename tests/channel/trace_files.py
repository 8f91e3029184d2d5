"""Reading a trace from a test's own text."""

import io

from channel import load_trace


def load(content, column=None):
    file = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    return load_trace(file, column)


def read(content, column=None):
    return "".join("01"[flag] for flag in load(content, column).lost.tolist())
