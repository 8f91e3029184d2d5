"""Finding out how much memory the server may take: from ERASURE2D_MEMORY, the machine and any container."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

import psutil

from erasure2d.amounts import read_amount

LEAST = 512 * 2**20  # bytes that the page is made for
_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")
_LIMIT_FILES = ("memory.max", "memory.high", "memory.limit_in_bytes")  # two of version 2, and that of version 1
_INHERITED = re.compile(r"^hierarchical_memory_limit (\d+)", re.MULTILINE)  # It also shows a hidden parent's limit.


def lowest() -> int:
    """Returns the lowest of the limits, in bytes. Raises ValueError if ERASURE2D_MEMORY is unusable."""
    found = min([_machine(), *_container_limits()])
    word = os.environ.get("ERASURE2D_MEMORY")
    if not word:
        return found
    told = read_amount(word.upper(), 1024, units=("", "B", "I", "IB"))
    if told is None or told < LEAST:
        raise ValueError(f"ERASURE2D_MEMORY must be a size of 512M or more, such as 1G; got {word!r}")
    return min(int(told), found)


def _machine() -> int:
    return psutil.virtual_memory().total


def _container_limits() -> Iterator[int]:
    for folder in _group_folders():
        texts = [_text_of(folder / name).strip() for name in _LIMIT_FILES]
        texts += _INHERITED.findall(_text_of(folder / "memory.stat"))
        yield from (int(text) for text in texts if text.isdigit())  # A group without a limit says "max".


def _group_folders() -> Iterator[Path]:
    """Yields the folders of our own control group on Linux, and of each group above it."""
    for line in _text_of(_OWN_GROUPS).splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers:  # version 2
            mounts = {_GROUPS}
        elif "memory" in controllers.split(","):  # version 1 may mount several together, as "cpuset,memory"
            mounts = {_GROUPS / controllers, _GROUPS / "memory"}
        else:
            continue
        group = Path(name.lstrip("/"))
        yield from (mount / folder for mount in mounts for folder in (group, *group.parents))


def _text_of(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""
