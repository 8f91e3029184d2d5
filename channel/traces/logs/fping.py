"""The output of fping -c, -C or -l, which numbers its packets from 0. With -C, one line at its end has them all."""

import re

import numpy as np

from channel.traces.hosts import check_single
from channel.traces.trace import Trace

from .runs import Mention, Run, joined, numbered_run

# 192.0.2.7 : [0], 64 bytes, 12.0 ms (12.3 avg, 0% loss)   192.0.2.7 : [1], timed out (12.3 avg, 50% loss)
_PACKET = re.compile(r" : \[(?P<number>\d{1,18})\], (?:(?P<reply>\d+ bytes)|timed out)")
# 192.0.2.7 : xmt/rcv/%loss = 4/3/25%, min/avg/max = 12.0/12.2/12.3
_SUMMARY = re.compile(r" : xmt/rcv/%(?:loss|return) = (?P<sent>\d+)/(?P<received>\d+)/")
# 192.0.2.7 : 12.0 - 12.3 104   has milliseconds, and a dash for no reply
_TIMES = re.compile(r" :(?P<times>(?: +(?:-|\d+[.,]\d+|\d{3,})(?!\S))++)\s*$")
# Any of these lines, but not a list with a label, as in "seq : 100 101 103"
MARK = re.compile(r" : (?:\[\d+\], |xmt/rcv|(?:[\d.,]+ )*-\s)|(?:^[^\s.:]+[.:]\S+|localhost) +: [\d-]", re.MULTILINE)


def read(lines: list[str]) -> Trace:
    check_single((line.partition(" : ")[0].split()[-1] for line in lines if " : " in line.strip()), "hosts")
    runs = []
    mentions: list[Mention] = []
    for number, line in enumerate(lines, 1):
        if found := _PACKET.search(line):
            mentions.append((number, int(found["number"]), found["reply"] is not None))
        elif found := _SUMMARY.search(line):
            runs.append(numbered_run(mentions, found, first_number=0, has_start=bool(mentions) and mentions[0][1] == 0))
            mentions = []
        elif found := _TIMES.search(line):
            lost = np.array([time == "-" for time in found["times"].split()])
            if any(packet >= len(lost) or (is_reply and lost[packet]) for _, packet, is_reply in mentions):
                raise ValueError(f"fping's times on line {number} disagree with the lines above them")
            runs.append(Run(lost))
            mentions = []
    runs.append(numbered_run(mentions, None, first_number=0, has_start=False))
    return joined(runs, "fping")
