"""The output of ping on Linux, macOS and BusyBox, which numbers its packets. Linux translates every part of it."""

import functools
import itertools
import re

from channel.traces.hosts import addresses, check_single
from channel.traces.trace import Trace

from .runs import Run, joined, numbered_run

# PING example.org (192.0.2.7) 56(84) bytes of data.   PING6(56=40+8+8 bytes) 2001:db8::1 --> 2001:db8::2
_HEADER = re.compile(r"PING ([^\s(]+) ?\(|ПІНГ ([^\s(]+) ?\(|PING6\(.*--> (\S+)")
# icmp_seq=7   icmp_seq 7   BusyBox's ": seq=7"   Czech "pořadí=7", in any code page   Georgian "icmp_sql=7"
_NUMBER = re.compile(r"(?:icmp_(?:[sr]eq|sql)(?: ?=| )|: seq=| po\S{1,2}ad\S{1,2}=)(\d{1,18})")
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

MARK = re.compile(f"{_NUMBER.pattern}|{_HEADER.pattern}|packets transmitted")
_NEARBY_LINES = 100  # further apart, a number may have come round again


def read(lines: list[str]) -> Trace:
    headers = {index: found for index, found in enumerate(map(_HEADER.search, lines)) if found}
    check_single((header[1] or header[2] or header[3] for header in headers.values()), "hosts")
    ends = [index + 1 for index, line in enumerate(lines) if "%" in line and _SUMMARY.search(line)]
    runs = itertools.pairwise(sorted({0, *headers, *ends, len(lines)}))
    return joined((_run(lines[start:stop], start + 1) for start, stop in runs), "ping")


def _run(run: list[str], first_line: int) -> Run:
    mentions = []
    senders = functools.lru_cache(lambda beginning: addresses(beginning)[-1:])
    hosts = []
    answered: dict[int, int] = {}  # the line of each packet's latest reply
    is_reply = functools.lru_cache(4096)(lambda after: bool(_REPLY.search(after)) and not _DAMAGED.search(after))
    for number, line in enumerate(run, first_line):
        if not (found := _NUMBER.search(line)):
            continue
        packet, after = int(found[1]), line[found.end() :]
        mentions.append((number, packet, is_reply(after)))
        if is_reply(after):
            hosts += senders(line[: found.start()].rpartition("] ")[2])  # A time stamp is left out.
            # Ping marks a true repeat with (DUP!). One without a mark is of another ping that wrote to the same file.
            if number - answered.get(packet, -_NEARBY_LINES) < _NEARBY_LINES and not _REMARK.search(after):
                check_single(hosts, "hosts")
                raise ValueError(f"line {number} answers packet {packet} again, so these may be two runs of ping")
            answered[packet] = number
    check_single(hosts, "hosts")
    first_number = 0 if any(_COUNTS_FROM_0.search(line) for line in run[:_NEARBY_LINES] + run[-1:]) else 1
    return numbered_run(mentions, _SUMMARY.search(run[-1]), first_number, has_start=bool(_HEADER.search(run[0])))
