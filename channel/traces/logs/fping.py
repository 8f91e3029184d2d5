"""The output of fping -c, -C or -l, which numbers its packets from 0. With -C, one line at its end has them all."""

import re

import numpy as np

from channel.traces.hosts import check_single
from channel.traces.trace import Trace

from .runs import Mention, Run, Summary, joined, numbered_run

# 192.0.2.7 : [0], 64 bytes, 12.0 ms (12.3 avg, 0% loss)   192.0.2.7 : [1], timed out (12.3 avg, 50% loss)
_PACKET = re.compile(r"(?<!\S)(?P<host>\S+) +: \[(?P<number>\d+)\], (?:(?P<reply>\d+ bytes)|timed out)")
# 192.0.2.7 : xmt/rcv/%loss = 4/3/25%, min/avg/max = 12.0/12.2/12.3
_SUMMARY = re.compile(r"(?<!\S)(?P<host>\S+) +: xmt/rcv/%(?:loss|return) = (?P<sent>\d+)/(?P<received>\d+)/")
# 192.0.2.7 : 12.0 - 12.3 104   has milliseconds, and a dash for no reply
_TIMES = re.compile(r"(?<!\S)(?P<host>\S+) +:(?P<times>(?: +(?:-|\d+[.,]\d+|\d{3,})(?!\S))++)\s*$")
_HOST = re.compile(r".+[.:].+|localhost")  # and not a label, as in "seq : 100 101 103"


def recognises(lines: list[str]) -> bool:
    return any(_PACKET.search(line) or _SUMMARY.search(line) or _are_times(line) for line in lines if " : " in line)


def _are_times(line: str) -> bool:
    found = _TIMES.search(line)
    return found is not None and ("-" in found["times"] or _HOST.fullmatch(found["host"]) is not None)


def read(lines: list[str]) -> Trace:
    matches = (_PACKET.search(line) or _SUMMARY.search(line) or _TIMES.search(line) for line in lines)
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
        elif found := _TIMES.search(line):
            lost = np.array([time == "-" for time in found["times"].split()])
            if any(each.number >= len(lost) or (each.is_reply and lost[each.number]) for each in mentions):
                raise ValueError(f"fping's times on line {number} disagree with the lines above them")
            runs.append(Run(lost))
            mentions = []
    runs.append(numbered_run(mentions, None, first_number=0, has_start=False))
    return joined(runs, "fping")
