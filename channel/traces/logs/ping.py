"""The output of ping on Linux, macOS and BusyBox, which numbers its packets. Linux translates every part of it."""

import re

from channel.traces.hosts import addresses, check_single
from channel.traces.trace import Trace

from .runs import Lines, Mention, Run, Summary, joined, numbered_run, split_runs

# PING example.org (192.0.2.7) 56(84) bytes of data.   PING6(56=40+8+8 bytes) 2001:db8::1 --> 2001:db8::2
_HEADER = re.compile(r"\b(?:PING|ПІНГ) ([^\s(]+) ?\(|\bPING6\(.*--> (\S+)")
# icmp_seq=7   icmp_seq 7   BusyBox's ": seq=7"   Czech "pořadí=7", in any code page   Georgian "icmp_sql=7"
_NUMBER = re.compile(r"(?:icmp_(?:[sr]eq|sql)(?: ?=| )|: seq=| po\S{1,2}ad\S{1,2}=)(\d+)")
# After a reply's number: " ttl=57"   " hlim=57"   or at once a time, " čas=1.20 ms"
_REPLY = re.compile(r"\b(?:ttl|hlim|time) ?=\d|^ \S+=[\d.,]+\s\S", re.IGNORECASE)
# (BAD CHECKSUM!)   (FALSCHE PRÜFSUMME!)   and so on in each language of iputils
_DAMAGED = re.compile(r"sum|som[am]|součet|sağlama|сума|チェックサム|校驗和|검사합|ჯამი", re.IGNORECASE)
_REMARK = re.compile(r"[(\uff08]")  # a bracket, as in (DUP!)
# 8 packets transmitted, 3 received, +1 errors, 62.5% packet loss
# 送信パケット数 8, 受信パケット数 3, パケット損失 62.5%
_SUMMARY = re.compile(
    r"(?<!\d)(?P<sent>\d+)[^\d,\uff0c]*[,\uff0c]"  # 8 packets transmitted,
    r"[^\d,+]*(?P<received>\d+)[^\d,]*"  # 3 received
    r"(?:, ?\+\d+[^\d,]*|, \d+ duplicates)*"  # , +1 errors
    r", [^\d,]*(?:[\d.,]+\s?%|%\d)"  # , 62.5%
)
# Only macOS, the BSDs and BusyBox write these: "(192.0.2.7): 56 data bytes"   "Request timeout for icmp_seq 0"
_COUNTS_FROM_0 = re.compile(r"\): \d+ data bytes|PING6\(|Request timeout|packets received|: seq=")

_NEARBY_LINES = 100  # further apart, a number may have come round again


def recognises(lines: list[str]) -> bool:
    return any(_NUMBER.search(line) or _HEADER.search(line) or "packets transmitted" in line for line in lines)


def read(lines: list[str]) -> Trace:
    headers = filter(None, map(_HEADER.search, lines))
    check_single((header[1] or header[2] for header in headers), "hosts")
    runs = split_runs(lines, is_header=_HEADER.search, is_last=_summary)
    return joined((_run(run) for run in runs if run), "ping")


def _summary(line: str) -> Summary | None:
    found = _SUMMARY.search(line) if "%" in line else None
    return Summary(int(found["sent"]), int(found["received"])) if found else None


def _run(run: Lines) -> Run:
    mentions = []
    senders = []
    for number, line in run:
        found = _NUMBER.search(line)
        if not found:
            continue
        before, after = line[: found.start()], line[found.end() :]
        is_reply = bool(_REPLY.search(after)) and not _DAMAGED.search(after)
        mentions.append(Mention(number, int(found[1]), is_reply))
        if is_reply:
            senders += addresses(before)[-1:]
    check_single(senders, "hosts")
    _check_repeats(mentions, dict(run))
    first_number = 0 if any(_COUNTS_FROM_0.search(line) for _, line in run) else 1
    first_line, last_line = run[0][1], run[-1][1]
    has_header = _HEADER.search(first_line) is not None
    return numbered_run(mentions, _summary(last_line), first_number, has_start=has_header)


def _check_repeats(mentions: list[Mention], lines: dict[int, str]) -> None:
    """Ping marks a true repeat with (DUP!). One without a mark is of another ping that wrote to the same file."""
    latest_line: dict[int, int] = {}
    for line, number, is_reply in mentions:
        if not is_reply:
            continue
        is_repeat = number in latest_line and line - latest_line[number] < _NEARBY_LINES
        if is_repeat and not _REMARK.search(_NUMBER.split(lines[line])[-1]):
            raise ValueError(
                f"lines {latest_line[number]} and {line} both answer packet {number}, and neither is marked as a "
                "duplicate. That may be two runs of ping: keep one"
            )
        latest_line[number] = line
