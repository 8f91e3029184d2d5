"""The output of ping: numbered on Linux and macOS, and one line a packet on Windows."""

import re
from collections.abc import Iterator

import numpy as np

from .counters import MAX_PACKETS, gaps, unwrapped

_NUMBER = re.compile(r"(?:icmp_[sr]eq[= ]|: seq=)(\d+)")
_REPLY = re.compile(r"\b(?:ttl|hlim|time)=\d")
_HEADER = re.compile(r"\bPING6?[ (].*\(")
_SUMMARY = re.compile(r"(\d+) \D+, (\d+) \D+,.*%")  # sent, and received
_COUNTS_FROM_0 = re.compile(r"\): \d+ data bytes|PING6\(|Request timeout|packets received|: seq=")

# A Windows reply has a time in any language. Only over IPv4 has it a TTL too.
_WINDOWS_REPLY = re.compile(r"TTL ?= ?\d|:.*[^\s\d][=<]\d+ ?[^\s\d]{1,4}\s*$")
_WINDOWS_HEADER = re.compile(r"(?<![\w.:%-])\d+ [^\d:]+:\s*$")  # "... 32 bytes of data:"
_WINDOWS_SENT = re.compile(r"= (\d+)[^=]+= \d+[^=]+= \d+\s*(?:\(|,?\s*$)")
_WINDOWS_OTHER = re.compile(
    r":\s*$|\d\s?%(?!\w)| = .* = |(?:Control|Ctrl|Strg)[-+]|\^C|^(?:PS )?\w:\\.*>|^#", re.IGNORECASE
)
_WORD = re.compile(r"(?![AP]M\b)[^\x00-@\[-`{-\x7f]{2}")


def is_numbered(lines: list[str]) -> bool:
    return any(_NUMBER.search(line) or _HEADER.search(line) for line in lines)


def is_windows(lines: list[str]) -> bool:
    return any(
        _WINDOWS_REPLY.search(line) or ("ping" in line.lower() and _WINDOWS_HEADER.search(line)) or "timed out" in line
        for line in lines
    )


def _runs(lines: list[str], header: re.Pattern[str]) -> Iterator[list[tuple[int, str]]]:
    """The numbered lines from each header to the next."""
    run: list[tuple[int, str]] = []
    for number, line in enumerate(lines, 1):
        if header.search(line):
            yield run
            run = []
        run.append((number, line))
    yield run


def _joined(runs: list[np.ndarray]) -> np.ndarray:
    if not sum(map(len, runs)):
        raise ValueError("this output of ping tells of no packet")
    return np.concatenate(runs).astype(bool)


def read_numbered(lines: list[str]) -> np.ndarray:
    return _joined([_numbered_run(run) for run in _runs(lines, _HEADER) if run])


def _numbered_run(run: list[tuple[int, str]]) -> np.ndarray:
    mentions = [(number, int(found[1]), line) for number, line in run if (found := _NUMBER.search(line))]
    summary = next(filter(None, (_SUMMARY.search(line) for _, line in reversed(run) if "%" in line)), None)
    sent, received = (int(summary[1]), int(summary[2])) if summary else (0, 0)
    if not mentions:
        if received:
            raise ValueError("this output of ping has only its summary, with no line for each packet: leave out -q")
        return np.ones(min(sent, MAX_PACKETS + 1), bool)
    places, numbers, texts = map(list, zip(*mentions, strict=True))
    counted = unwrapped(numbers, places, longest_gap=2**16)
    arrived = counted[[bool(_REPLY.search(text)) and "BAD CHECKSUM" not in text for text in texts]]
    replies = len(np.unique(arrived))
    first, last = int(counted.min()), int(counted.max())
    # The end of a log, without its header, begins where its numbers do.
    if _HEADER.search(run[0][1]) or (summary and received == replies):
        first = min(first, 0 if any(_COUNTS_FROM_0.search(line) for _, line in run) else 1)
        if summary and received > replies:
            raise ValueError(f"ping's summary counts {received:,} replies, not {replies:,}: lines are missing")
        last = max(last, first + sent - 1)
    return gaps(arrived, first, last)


def read_windows(lines: list[str]) -> np.ndarray:
    before, *runs = _runs(lines, _WINDOWS_HEADER)
    if not runs or any(_WINDOWS_REPLY.search(line) for _, line in before):
        runs.insert(0, before)
    return _joined([_windows_run(run) for run in runs])


def _windows_run(run: list[tuple[int, str]]) -> np.ndarray:
    lost, summed = list[bool](), None
    for number, line in run:
        if summary := _WINDOWS_SENT.search(line):
            summed, sent = len(lost), int(summary[1])
            if _WINDOWS_HEADER.search(run[0][1]) and not sent - 1 <= summed <= sent:  # Ctrl-C may cut the last short
                raise ValueError(
                    f"ping's summary on line {number} counts {sent:,} packets, but there are lines for {summed:,}"
                )
        elif " = " not in line and _WINDOWS_REPLY.search(line):
            lost.append(False)
        elif not _WINDOWS_OTHER.search(line) and _WORD.search(line):
            lost.append(True)
    # After a summary, ping goes on only if it was Ctrl-Break's. Without a reply, what follows is other text.
    return np.array(lost[:summed] if summed is not None and all(lost[summed:]) else lost)
