"""The output of fping -c, -C or -l, which numbers its packets from 0."""

import re

from .hosts import check_single
from .runs import Mention, Summary, joined, numbered_run
from .trace import Trace

# 192.0.2.7 : [0], 64 bytes, 12.0 ms (12.3 avg, 0% loss)   192.0.2.7 : [1], timed out (12.3 avg, 50% loss)
_PACKET = re.compile(r"(?<!\S)(?P<host>\S+) +: \[(?P<number>\d+)\], (?:(?P<reply>\d+ bytes)|timed out)")
# 192.0.2.7 : xmt/rcv/%loss = 4/3/25%, min/avg/max = 12.0/12.2/12.3
_SUMMARY = re.compile(r"(?<!\S)(?P<host>\S+) +: xmt/rcv/%(?:loss|return) = (?P<sent>\d+)/(?P<received>\d+)/")


def recognises(lines: list[str]) -> bool:
    return any(_PACKET.search(line) or _SUMMARY.search(line) for line in lines if " : " in line)


def read(lines: list[str]) -> Trace:
    matches = (_PACKET.search(line) or _SUMMARY.search(line) for line in lines)
    check_single((found["host"] for found in matches if found), "hosts")
    runs = []
    mentions: list[Mention] = []
    for number, line in enumerate(lines, 1):
        if found := _PACKET.search(line):
            mentions.append(Mention(number, int(found["number"]), is_reply=found["reply"] is not None))
        elif found := _SUMMARY.search(line):
            summary = Summary(int(found["sent"]), int(found["received"]))
            has_start = bool(mentions) and mentions[0].number == 0
            runs.append(numbered_run(mentions, summary, first_number=0, has_start=has_start))
            mentions = []
    runs.append(numbered_run(mentions, None, first_number=0, has_start=False))
    return joined(runs, "fping")
