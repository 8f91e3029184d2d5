"""The output of ping on Windows: no numbers, but one line for each packet, in the system's language."""

import re

import numpy as np

from channel.traces.hosts import addresses, check_single
from channel.traces.trace import Trace

from .runs import NO_SUMMARY, ONLY_THE_END, Lines, Run, Summary, joined, split_runs

# A reply has a time in any language. Only over IPv4 has it a TTL too.
# Reply from 192.0.2.7: bytes=32 time=14ms TTL=57   Reply from fe80::1: time<1ms   2001:db8::2 からの応答: 時間 =14ms
_REPLY = re.compile(r"TTL ?= ?\d|^[^:]*:.*[^\s\d] ?[=<]\d+ ?[^\s\d]{1,4}\s*$", re.ASCII)
# The end of "Pinging a with 32 bytes of data:", or of "Ping a 32바이트 데이터 사용:"
_HEADER = re.compile(r"(?<![\w.:%-])\d+[ \x80-\uffff][^\d:]+:\s*$")
_NAMED_HOST = re.compile(r"([\w.-]+) \[[\w.:%]+\]", re.ASCII)  # example.org [192.0.2.7]
# Packets: Sent = 4, Received = 3, Lost = 1 (25% loss),
_SUMMARY = re.compile(r"= (\d+)[^=]+= (\d+)[^=]+= \d+\s*(?:\(|,?\s*$)")
# Of no packet: "Ping statistics for a:"   "(25% loss),"   "Minimum = 1ms, Maximum = 2ms"   "Control-C"   "C:\>"
_OTHER = re.compile(r":\s*$|\d\s?%(?!\w)| = .* = |(?:Control|Ctrl|Strg)[-+]|\^C|^(?:PS )?\w:\\.*>|^#", re.IGNORECASE)
# Two letters of any script, but not a time stamp's AM or PM
_WORD = re.compile(r"(?![AP]M\b)[^\x00-@\[-`{-\x7f]{2}")
_ERROR_REPLY = re.compile(r":[^=<]*$")  # Reply from 192.0.2.1: Destination host unreachable.
_ERRORS_NOTE = "Errors such as 'unreachable' count as lost, although the summary counts them as received."


def recognises(lines: list[str]) -> bool:
    if any(_REPLY.search(line) or ("ping" in line.lower() and _HEADER.search(line)) for line in lines):
        return True
    # Without a header or any reply, the log is all timeouts and ping's other lines.
    has_timeout = any("timed out" in line for line in lines)
    return has_timeout and all("timed out" in line or _OTHER.search(line) for line in lines if line.strip())


def read(lines: list[str]) -> Trace:
    before, *runs = split_runs(lines, is_header=_HEADER.search)
    check_single((host for run in runs for host in _target(run[0][1])), "hosts")
    if not runs or any(_REPLY.search(line) for _, line in before):
        runs.insert(0, before)
    return joined(map(_run, runs), "Windows ping")


def _target(header: str) -> list[str]:
    """The host's name, or else its address, or nothing."""
    return _NAMED_HOST.findall(header)[:1] or addresses(header)[:1]


def _run(run: Lines) -> Run:
    has_header = _HEADER.search(run[0][1]) is not None
    lost: list[bool] = []
    senders: list[str] = []
    errors = 0
    checked = None  # the run up to its latest summary
    for number, line in run:
        if found := _SUMMARY.search(line):
            summary = Summary(int(found[1]), int(found[2]))
            notes = _check(summary, line=number, lost=lost, errors=errors, has_header=has_header)
            checked = Run(np.array(lost, bool), notes)
        elif " = " not in line and _REPLY.search(line):
            lost.append(False)
            senders += addresses(line)[-1:]
        elif _tells_of_loss(line, may_be_title=not has_header and not lost):
            lost.append(True)
            if _ERROR_REPLY.search(line):
                errors += 1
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


def _check(summary: Summary, line: int, lost: list[bool], errors: int, has_header: bool) -> tuple[str, ...]:
    """Refuse lines that disagree with the summary on `line`. Gives the notes on those that agree."""
    replies = lost.count(False)
    lacks_lines = len(lost) < summary.sent - 1  # Ctrl-C may cut the last packet short
    if len(lost) > summary.sent or (lacks_lines and has_header):
        raise ValueError(
            f"ping's summary on line {line} counts {summary.sent:,} packets, but there are lines for {len(lost):,}"
        )
    is_whole = has_header or len(lost) == summary.sent
    if replies > summary.received or (is_whole and summary.received > replies + errors):
        raise ValueError(
            f"ping's summary on line {line} counts {summary.received:,} replies, but there are lines for {replies:,}"
        )
    if not is_whole:
        return (ONLY_THE_END,)
    return (_ERRORS_NOTE,) if summary.received > replies else ()
