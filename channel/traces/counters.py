"""From the numbers of the packets that arrived to flags."""

import numpy as np

MAX_PACKETS = 50_000_000
_LATE = 3000  # no packet is later than this, as in RTP's rule for a counter that has started again
_REPLAY = 16  # so many old numbers in a row, after a jump back, are no repeats


def check_length(count: int) -> None:
    if count > MAX_PACKETS:
        raise ValueError(f"the trace spans {count:,} packets, and the limit is {MAX_PACKETS:,}")


def unwrapped(numbers: list[int], lines: list[int], longest_gap: int = 2**15) -> np.ndarray:
    """The numbers counted on past 2^16, or past 2^32 if any is that large. `lines` says where each stands.

    A 16-bit counter may skip up to `longest_gap` numbers.
    """
    if max(numbers) >= 2**62:
        raise ValueError(f"line {lines[numbers.index(max(numbers))]} holds a number too large for a sequence number")
    values = np.array(numbers, np.int64)
    period = next((period for period in (2**16, 2**32) if values.max() < period), 2**62)
    steps = (np.diff(values) + _LATE) % period - _LATE
    counted = values[0] + np.concatenate([[0], np.cumsum(steps)])
    is_old = np.ones(len(counted), bool)
    is_old[np.unique(counted, return_index=True)[1]] = False
    for index in np.flatnonzero((steps > (longest_gap if period == 2**16 else MAX_PACKETS)) | (steps <= -_REPLAY)):
        if steps[index] > 0 or np.count_nonzero(is_old[index + 1 : index + 1 + _REPLAY]) == _REPLAY:
            raise ValueError(
                f"on line {lines[index + 1]} the number jumps from {values[index]} to {values[index + 1]}. That may be "
                "an outage, a counter that starts again or wraps early, or a second stream: keep one run of one stream"
            )
    return counted


def gaps(arrived: np.ndarray, first: int, last: int) -> np.ndarray:
    """bool: for each number from `first` to `last`, whether it is not in `arrived`."""
    check_length(last - first + 1)
    lost = np.ones(last - first + 1, bool)
    lost[arrived - first] = False
    return lost
