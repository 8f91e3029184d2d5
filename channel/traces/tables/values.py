"""What one column says of loss. Names count only as a whole: `not_lost` is not `lost`."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from channel.traces.counters import lateness, sequence_trace, unwrapped
from channel.traces.reading import Reading
from channel.traces.trace import Trace

FORMS = "a trace is flags (1 for lost, 0 for arrived), the output of ping, or the sequence numbers that arrived"
LOST_NAMES = ("lost", "islost", "loss", "packetlost", "packetloss", "dropped", "missing", "erased")
ONE_WAY_NAMES = ("rtpseq", "fcnt", "counter")  # Nothing answers these, but two gateways may hear them.
SEQUENCE_NAMES = ("seq", "seqno", "seqnum", "sequence", "sequencenumber", "icmpseq", *ONE_WAY_NAMES)
# Any number, date or time: -7.25   65,530   2026-03-01T10:00:00Z   TRUE   seq 7
NUMERIC = re.compile(r"(?:seq[ =:])?[-+(.']*\d[\d.,:'\s/TZeE+-]*|true|false", re.IGNORECASE)
LOSS_WORDS = r"(?:request )?timed?[ _-]?out\.?|[a-z ]{0,25}unreachable\.?|lost|dropped|missed|fail(?:ed|ure)?|no reply"
OUTCOME = re.compile(rf"(?P<lost>{LOSS_WORDS})|ok|success|received|arrived|delivered|reply", re.IGNORECASE)
# 7   7.0   1.000e+00   seq 7   65,530   but not 65.530, whose point may group digits
_WHOLE = re.compile(r"(?:['+]|seq[ =:]+)?(\d{1,3}(?:[,'\s]\d{3}){1,5}|\d{1,18})(?:[.,](?!000$)0*(?:e\+0+)?)?")
EMPTY, _ARRIVED, _LOST, _FALSE, _TRUE, _OTHER = range(-1, -7, -1)  # stand for the cells that hold no number


def plain(name: str) -> str:
    return re.sub(r"[\s._'-]", "", name.lower())


def values_of(column: Any) -> np.ndarray:
    codes, distinct_cells = column.factorize()
    return np.fromiter(map(_value_of, distinct_cells.tolist()), np.int64)[codes]


def _value_of(cell: str) -> int:
    if cell.isdecimal() and len(cell) < 19:
        return int(cell)
    cell = cell.strip().lower()
    if found := _WHOLE.fullmatch(cell):
        return int(re.sub(r"\D", "", found[1]))
    if found := OUTCOME.fullmatch(cell):
        return _LOST if found["lost"] else _ARRIVED
    return {"": EMPTY, "false": _FALSE, "true": _TRUE}.get(cell, _OTHER)


def flags_trace(name: str, ones: np.ndarray) -> Trace:
    if name and plain(name) not in LOST_NAMES:
        raise ValueError(
            f"the flags are called {name[:40]!r}, which does not say that 1 means lost. "
            "Write 1 for lost and 0 for arrived, and call them 'lost'"
        )
    return Trace(ones, reading=Reading("flags (1 for lost)"))


def column_trace(name: str, values: np.ndarray, line_of: Callable[[int], int]) -> Trace:
    """`values` comes from `values_of`."""

    def refuse(is_wrong: np.ndarray, fault: str) -> None:
        if is_wrong.any():
            raise ValueError(f"line {line_of(int(is_wrong.argmax()))} {fault}")

    unsaid = "does not say whether its packet was lost"
    if values.max() <= 1 and plain(name) not in SEQUENCE_NAMES:
        if values[0] in (_ARRIVED, _LOST):
            refuse((values != _ARRIVED) & (values != _LOST), f"{unsaid}: write OK or lost")
            return Trace(values == _LOST, reading=Reading("an outcome for each packet"))
        refuse((values < 0) & (values != _FALSE) & (values != _TRUE), f"{unsaid}; {FORMS}")
        if values.min() < 0 and plain(name) not in LOST_NAMES:
            raise ValueError("True may mean a reply or a loss: write OK and lost instead, and call them 'status'")
        return flags_trace(name, (values == 1) | (values == _TRUE))
    refuse(values < EMPTY, f"holds no whole number without a decimal point; {FORMS}")
    if {*re.split(r"[\W_]", name.lower())} & {*LOST_NAMES, "rtt", "ms", "latency", "time"}:
        raise ValueError(f"the numbers called {name[:40]!r} are no flags, and sequence numbers are those that arrived")
    is_filled = values != EMPTY
    return _numbers_trace(plain(name), values[is_filled], lambda index: line_of(np.flatnonzero(is_filled)[index]))


def _numbers_trace(name: str, numbers: np.ndarray, line_of: Callable[[int], int]) -> Trace:
    if len(numbers) > 5 and numbers[-1] == numbers[:-1].sum():  # A shorter list may end so by chance: 1, 2, 3, 6.
        raise ValueError(f"line {line_of(len(numbers) - 1)} looks like a row of totals, and not a packet: remove it")
    if numbers.max() < 1000 and len(numbers) > (2 if np.ptp(numbers) < 10 else 20) * (np.ptp(numbers) + 1):
        raise ValueError("the numbers are no flags, and repeat too often for a counter that wraps at 2^16 or 2^32")
    counted = unwrapped(numbers, line_of)
    trace = sequence_trace(counted, "sequence numbers")
    # Round-trip times go up and down, and time stamps never rise by 1.
    often_late = np.count_nonzero(lateness(counted) > 2) > max(1, len(counted) / 4)
    never_by_one = len(counted) > 3 and (trace.lost[1:] | trace.lost[:-1]).all()
    if name not in SEQUENCE_NAMES and (often_late or never_by_one):
        raise ValueError("the numbers are no flags, and do not count up. If they are sequence numbers, call them 'seq'")
    # Among requests and replies a number that stands once was lost, while among duplicates it arrived.
    times = np.unique(counted, return_counts=True)[1]
    repeated = np.mean(times > times.min())
    if name not in ONE_WAY_NAMES and repeated > (0.5 if trace.lost.any() else 0.05):
        raise ValueError(
            "some numbers stand more often than others, so these may be requests and replies together, or duplicates. "
            "List only the replies, as with tshark -Y icmp.type==0, and each of them once"
        )
    return trace
