"""The output of ping on Windows: no numbers, but one line for each packet, in the system's language."""

import functools
import itertools
import re

import numpy as np

from channel.traces.hosts import addresses, check_single
from channel.traces.trace import Trace

from .runs import NO_SUMMARY, ONLY_THE_END, Run, joined

# A reply has a time in any language. Only over IPv4 has it a TTL too.
# Reply from 192.0.2.7: bytes=32 time=14ms TTL=57   Reply from fe80::1: time<1ms   2001:db8::2 からの応答: 時間 =14ms
_REPLY = re.compile(r"TTL ?= ?\d|^[^:\n]*:.*[^\s\d] ?[=<]\d+ ?[^\s\d]{1,4}\s*$", re.ASCII)
# The end of "Pinging a with 32 bytes of data:", or of "Ping a 32바이트 데이터 사용:"
_HEADER = re.compile(r"(?<![\w.:%-])\d+[ \x80-\uffff][^\d:\n]+:\s*$")
_NAME = re.compile(r"([\w.-]+) \[[\w.:%]+\]", re.ASCII)  # example.org [192.0.2.7]
# Packets: Sent = 4, Received = 3, Lost = 1 (25% loss),
_SUMMARY = re.compile(r"= (\d+)[^=]+= (\d+)[^=]+= \d+\s*(?:\(|,?\s*$)")
# Of no packet: "Ping statistics for a:"   "(25% loss),"   "Minimum = 1ms, Maximum = 2ms"   "Control-C"   "C:\>"
_OTHER = re.compile(r":\s*$|\d\s?%(?!\w)| = .* = |(?:Control|Ctrl|Strg)[-+]|\^C|^(?:PS )?\w:\\.*>|^#", re.IGNORECASE)
# Two letters of any script, but not a time stamp's AM or PM
_WORD = re.compile(r"(?![AP]M\b)[^\x00-@\[-`{-\x7f]{2}")
_ERROR_REPLY = re.compile(r":[^=<]*$")  # Reply from 192.0.2.1: Destination host unreachable.
_ERRORS_NOTE = "Errors such as 'unreachable' count as lost, although the summary counts them as received."
MARK = re.compile(rf"{_REPLY.pattern}|(?i:ping).*{_HEADER.pattern}", re.ASCII | re.MULTILINE)


def read(lines: list[str]) -> Trace:
    headers = {i: line for i, line in enumerate(lines) if line.rstrip().endswith(":") and _HEADER.search(line)}
    check_single((host for line in headers.values() for host in (_NAME.findall(line) or addresses(line))[:1]), "hosts")
    starts = [*headers]
    if not starts or any(map(_REPLY.search, lines[: starts[0]])):  # The log begins within a run.
        starts.insert(0, 0)
    runs = itertools.pairwise([*starts, len(lines)])
    return joined((_run(lines[start:stop], start in headers) for start, stop in runs), "Windows ping")


def _run(run: list[str], has_header: bool) -> Run:
    lost: list[bool] = []
    senders: list[str] = []
    find_reply, find_addresses = functools.lru_cache(_REPLY.search), functools.lru_cache(addresses)  # Lines recur.
    errors = 0
    checked = None  # the run up to its latest summary
    for line in run:
        if "= " in line and (found := _SUMMARY.search(line)):
            notes = _check(int(found[1]), int(found[2]), lost, errors, has_header)
            checked = Run(np.array(lost, bool), notes)
        elif " = " not in line and find_reply(line):
            lost.append(False)
            senders += find_addresses(line)[-1:]
        elif _tells_of_loss(line, may_be_title=not has_header and not lost):
            lost.append(True)
            errors += bool(_ERROR_REPLY.search(line))
    check_single(senders, "hosts")
    # After a summary, ping goes on only if it was Ctrl-Break's. Without a reply, what follows is other text.
    if checked is not None and all(lost[len(checked.lost) :]):
        return checked
    return Run(np.array(lost, bool), (NO_SUMMARY,))


def _tells_of_loss(line: str, may_be_title: bool) -> bool:
    """Any other line with words does. Ping ends them with a full stop, which a title or a table's header lacks."""
    if may_be_title and line.isascii() and "timed out" not in line and not line.rstrip(' "').endswith("."):
        return False
    return not _OTHER.search(line) and _WORD.search(line) is not None


def _check(sent: int, received: int, lost: list[bool], errors: int, has_header: bool) -> tuple[str, ...]:
    """Refuse lines that disagree with a summary. Gives the notes on those that agree."""
    replies = lost.count(False)
    if len(lost) > sent or (has_header and len(lost) < sent - 1):  # Ctrl-C may cut the last packet short.
        raise ValueError(f"ping's summary counts {sent:,} packets, but there are lines for {len(lost):,}")
    is_whole = has_header or len(lost) == sent
    if replies > received or (is_whole and received > replies + errors):
        raise ValueError(f"ping's summary counts {received:,} replies, but there are lines for {replies:,}")
    if not is_whole:
        return (ONLY_THE_END,)
    return (_ERRORS_NOTE,) if received > replies else ()
