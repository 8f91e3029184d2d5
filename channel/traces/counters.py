"""From the numbers of the packets that arrived to flags."""

from collections.abc import Callable
from contextvars import ContextVar

import numpy as np

MAX_PACKETS = 50_000_000
_LATE = 3000  # no packet is later than this, as in RTP's rule for a counter that has started again
_FAR = 100  # a packet is seldom overtaken by more than this
_NEAR = 8  # packets often change places within this distance
_LONGEST_GAP = 2**15  # of a 16-bit counter; a longer one could be a step back
_TOO_LARGE = 2**62  # below this, differences of numbers fit into int64

# A few lines can span millions of packets. A server sets this, to make room before their flags are allocated.
before_flags: ContextVar[Callable[[int], None]] = ContextVar("before_flags", default=lambda count: None)


def check_length(count: int) -> None:
    if count > MAX_PACKETS:
        raise ValueError(f"the trace spans {count:,} packets, and the limit is {MAX_PACKETS:,}")
    before_flags.get()(count)


def unwrapped(numbers: list[int], lines: list[int], is_one_run: bool = False) -> np.ndarray:
    """The numbers counted on past 2^16, or past 2^32 if any is that large. `lines` says where each stands.

    Refuses numbers that may not be of one counter. If they are known to be of one run, an outage may have any length.
    """
    if max(numbers) >= _TOO_LARGE:
        raise ValueError(f"line {lines[numbers.index(max(numbers))]} holds a number too large for a sequence number")
    values = np.array(numbers, np.int64)
    period = next(period for period in (2**16, 2**32, _TOO_LARGE) if values.max() < period)
    steps = (np.diff(values) + _LATE) % period - _LATE  # back by up to _LATE, or else forward
    counted = values[0] + np.concatenate([[0], np.cumsum(steps)])
    doubts = [
        *_doubtful_leaps(values, steps, period, is_one_run),
        *_too_late(counted),
        *_new_starts(counted),
        *_second_counter(counted),
    ]
    if doubts:
        index = min(doubts)
        raise ValueError(
            f"on line {lines[index]} the number jumps from {values[index - 1]} to {values[index]}. That may be "
            "an outage, a counter that starts again or wraps early, or a second stream: keep one run of one stream"
        )
    return counted


def lateness(counted: np.ndarray) -> np.ndarray:
    """How far each number lies below the highest so far."""
    return np.maximum.accumulate(counted) - counted


def mostly_rise(steps: np.ndarray) -> bool:
    """Whether there are more than four steps up for each step down."""
    return bool(np.count_nonzero(steps > 0) > 4 * np.count_nonzero(steps < 0))


def _doubtful_leaps(values: np.ndarray, steps: np.ndarray, period: int, is_one_run: bool) -> np.ndarray:
    """Where the counter leaps forward too far for an outage to be the only cause, as in 60000, 60001, 0."""
    wraps = (steps > 0) & (np.diff(values) < 0)
    is_doubtful = (steps > MAX_PACKETS) | (wraps & (steps > _FAR) & (values[1:] <= 1))
    if not is_one_run:
        is_doubtful |= wraps & (steps > _LATE)
        if period == 2**16:
            is_doubtful |= steps > _LONGEST_GAP
    return np.flatnonzero(is_doubtful)[:1] + 1


def _too_late(counted: np.ndarray) -> np.ndarray:
    """Where a number lies well before the first, or further back than the packets so far explain: 10, 900, 11."""
    before_the_first = counted < counted[0] - _NEAR
    too_far_back = lateness(counted) > np.maximum(_FAR, 2 * np.arange(len(counted)))
    return np.flatnonzero(before_the_first | too_far_back)[:1]


def _spells(is_true: np.ndarray) -> np.ndarray:
    """(spells, 2): the start and the stop of each stretch of True."""
    return np.flatnonzero(np.diff(is_true, prepend=False, append=False)).reshape(-1, 2)


def _new_starts(counted: np.ndarray) -> list[int]:
    """Where the counter goes back and counts on from there, as in 0, 1, 2, 3, 0, 1, 2."""
    is_repeat = np.ones(len(counted), bool)
    is_repeat[np.unique(counted, return_index=True)[1]] = False
    late_by = lateness(counted)
    spells = _spells(late_by > 0)
    for start, stop in spells[spells[:, 1] - spells[:, 0] > 1].tolist():
        numbers = counted[start:stop]
        if not mostly_rise(np.diff(numbers)):  # late packets come in any order
            continue
        # Two duplicates may be chance, unless they go back to where a counter begins.
        repeats = len(np.unique(numbers[is_repeat[start:stop]]))
        is_at_beginning = numbers[0] <= max(counted[0], 1)
        if repeats > 2 or (repeats == 2 and is_at_beginning):
            return [start]
        never_returns = stop == len(counted)
        if never_returns and (repeats == 2 or late_by[start] > _FAR or numbers.max() < counted[0]):
            return [start]
    return []


def _second_counter(counted: np.ndarray) -> list[int]:
    """Where the late numbers count on by themselves between the others, as in 10, 50, 11, 51, 12, 52."""
    starts, stops = _spells(lateness(counted) > _NEAR // 2).T
    links = counted[starts[1:]] - counted[stops[:-1] - 1]  # from each spell of late numbers to the next
    is_common = np.sum(stops - starts) > len(counted) / 10
    if len(links) and is_common and np.isin(links, (1, 2, 3)).mean() > 0.5:
        return [int(starts[0])]
    return []


def gaps(arrived: np.ndarray, first: int, last: int) -> np.ndarray:
    """bool: for each number from `first` to `last`, whether it is not in `arrived`."""
    check_length(last - first + 1)
    lost = np.ones(last - first + 1, bool)
    lost[arrived - first] = False
    return lost


def repeat_notes(arrived: np.ndarray) -> tuple[str, ...]:
    repeats = len(arrived) - len(np.unique(arrived))
    return (f"Repeated numbers, left out: {repeats:,}.",) if repeats else ()
