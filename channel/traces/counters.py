"""From the numbers of the packets that arrived to flags."""

from collections.abc import Callable
from contextvars import ContextVar

import numpy as np

from .reading import Reading
from .trace import Trace

MAX_PACKETS = 50_000_000
_LATE = 3000  # no packet is later than this, as in RTP's rule for a counter that has started again
_FAR = 100  # a packet is seldom overtaken by more than this
_NEAR = 8  # packets often change places within this distance
_TOO_LARGE = 2**62  # below this, differences of numbers fit into int64

# A few lines can span millions of packets. A server sets this, to make room before their flags are allocated.
before_flags: ContextVar[Callable[[int], None]] = ContextVar("before_flags", default=lambda count: None)


def check_length(count: int) -> None:
    if count > MAX_PACKETS:
        raise ValueError(f"the trace spans {count:,} packets, and the limit is {MAX_PACKETS:,}")
    before_flags.get()(count)


def unwrapped(numbers: list[int] | np.ndarray, line_of: Callable[[int], int], is_one_run: bool = False) -> np.ndarray:
    """The numbers counted on past 2^16, or past 2^32 if any is that large. `line_of` takes an index.

    Refuses numbers that may not be of one counter. If they are known to be of one run, an outage may have any length.
    """
    values = np.asarray(numbers)
    if values.max() >= _TOO_LARGE:
        raise ValueError(f"line {line_of(int(values.argmax()))} holds a number too large for a sequence number")
    period = next(period for period in (2**16, 2**32, _TOO_LARGE) if values.max() < period)
    steps = (np.diff(values) + _LATE) % period - _LATE  # back by up to _LATE, or else forward
    counted = values[0] + np.concatenate([[0], np.cumsum(steps)])
    # The counter leaps too far for an outage to be the only cause, as in 60000, 60001, 0.
    wraps = (steps > 0) & (values[1:] < values[:-1])
    is_doubtful = (steps > MAX_PACKETS) | (wraps & (steps > _FAR) & (values[1:] <= 1))
    if not is_one_run:
        is_doubtful |= (wraps & (steps > _LATE)) | (steps > period // 2)
    del steps  # For a long trace they take 150 MB.
    is_doubtful |= _is_out_of_place(counted)[1:]
    if is_doubtful.any():
        index = int(is_doubtful.argmax()) + 1
        raise ValueError(
            f"on line {line_of(index)} the number jumps from {values[index - 1]} to {values[index]}. That may be "
            "an outage, a counter that starts again or wraps early, or a second stream: keep one run of one stream"
        )
    return counted


def lateness(counted: np.ndarray) -> np.ndarray:
    """How far each number lies below the highest so far."""
    return np.maximum.accumulate(counted) - counted


def _is_out_of_place(counted: np.ndarray) -> np.ndarray:
    """Which numbers went back in a way that late packets and duplicates do not explain."""
    late_by = lateness(counted)
    # A number lies well before the first, or further back than the packets so far explain: 10, 900, 11.
    is_wrong = (counted < counted[0] - _NEAR) | (late_by > np.maximum(_FAR, 2 * np.arange(len(counted))))
    is_wrong[-1] |= ((counted[-2:] < counted[0]) | (late_by[-2:] > _FAR)).all()  # The counter never comes back.
    # It counts through old numbers again: three, or two from its beginning or at the end, as in 0, 1, 2, 3, 0, 1.
    is_old = late_by > 0
    is_old[np.unique(counted, return_index=True)[1]] = False
    pairs = np.flatnonzero(is_old[:-1] & is_old[1:] & (counted[:-1] < counted[1:]))
    is_wrong[pairs] |= np.isin(pairs + 1, pairs) | (counted[pairs] <= max(counted[0], 1)) | (pairs == len(counted) - 2)
    # Many late numbers count on by themselves between the others, as in 10, 50, 11, 51, 12, 52.
    late = np.flatnonzero(late_by > _NEAR // 2)
    if len(late) > max(1, len(counted) / 10) and np.isin(np.diff(counted[late]), (1, 2, 3)).mean() > 0.5:
        is_wrong[late[0]] = True
    return is_wrong


def gaps(arrived: np.ndarray, first: int, last: int) -> np.ndarray:
    """bool: for each number from `first` to `last`, whether it is not in `arrived`."""
    check_length(last - first + 1)
    lost = np.ones(last - first + 1, bool)
    lost[arrived - first] = False
    return lost


def sequence_trace(counted: np.ndarray, form: str) -> Trace:
    lost = gaps(counted, int(counted.min()), int(counted.max()))
    return Trace(lost, reading=Reading(form, notes=repeat_notes(len(counted) - int((~lost).sum()))))


def repeat_notes(repeats: int) -> tuple[str, ...]:
    return (f"Repeated numbers, left out: {repeats:,}.",) if repeats else ()
