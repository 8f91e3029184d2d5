"""The table of PowerShell 7's Test-Connection, which has a row for each packet."""

import re

import numpy as np

from channel.traces.hosts import check_single
from channel.traces.trace import Trace

from .runs import Run, joined

MARK = re.compile(r"Ping +Source +Address +Latency +BufferSize +Status")
_DESTINATION = re.compile(r"^\s*Destination: (\S+)")  # Destination: example.org
#    1 box   192.0.2.7   14   32 Success       2 box   *   *   * TimedOut
_ROW = re.compile(r"\s*(?P<number>\d+) +\S+ +\S+ +[\d*]+ +[\d*]+ +(?P<status>\S+)\s*")


def read(lines: list[str]) -> Trace:
    check_single((found[1] for found in map(_DESTINATION.search, lines) if found), "hosts")
    runs: list[list[bool]] = []
    previous = 0
    for number, line in enumerate(lines, 1):
        if not (row := _ROW.fullmatch(line)):
            continue
        packet = int(row["number"])
        if packet == 1 or not runs:
            runs.append([])
        elif packet != previous + 1:
            raise ValueError(f"on line {number} Test-Connection's ping {packet} follows {previous}: rows are missing")
        runs[-1].append(not row["status"].startswith("Suc"))  # a narrow window cuts "Success" short
        previous = packet
    return joined((Run(np.array(lost)) for lost in runs), "Test-Connection")
