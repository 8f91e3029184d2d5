"""Telling our own earlier results, which may be replaced, from a user's files. The content decides, not the name."""

import re
from pathlib import Path

from erasure2d.pictures import figure, png

_START_OF_REPORT_OR_SWEEP = re.compile(rb'\{\s*"format":\s*"erasure2d-report"|format_version,against,')
_TELLING_BYTES = 64


def is_packets(path: Path) -> bool:
    # This import is here because it brings in SciPy, which `run` does without.
    from erasure2d.packets.versions import HEAD_BYTES, read_header

    return read_header(_start_of(path, HEAD_BYTES)) is not None


def is_any_result(path: Path) -> bool:
    start = _start_of(path, _TELLING_BYTES)
    if start.startswith(png.SIGNATURE):
        data = path.read_bytes()
        return png.is_from_png_bytes(data) or figure.is_figure(data)
    return bool(_START_OF_REPORT_OR_SWEEP.match(start)) or is_packets(path)


def _start_of(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        return file.read(size)
