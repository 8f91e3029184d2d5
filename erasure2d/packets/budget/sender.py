"""A picture within a budget of bytes, which fades as more is lost."""

from collections.abc import Iterator
from typing import Any

from erasure2d.packets.files.repair import total_sent
from erasure2d.packets.files.sending import (
    DEFAULT_PACKET_SIZE,
    DEFAULT_PLANNED_LOSS,
    checked_size_and_loss,
    whole_number,
)
from erasure2d.pictures.picture import as_picture

from .job import BudgetedPicture, Job
from .lossless import lossless_copy
from .lossy import lossy_copy
from .plan import Equal, Repeated, plan_for


class BudgetError(ValueError):
    """The budget is too small."""

    def __init__(self, message: str, least: int) -> None:
        super().__init__(message)
        self.least = least  # the bytes that would do

    def __reduce__(self) -> tuple[Any, ...]:
        return BudgetError, (str(self), self.least)


def progressive_packets(
    picture: Any,
    budget: int,
    packet_size: int = DEFAULT_PACKET_SIZE,
    planned_loss: float = DEFAULT_PLANNED_LOSS,
    round_number: int = 0,
    fade_first: bool = True,
) -> Iterator[bytes]:
    """The packets of a picture that is compressed into layers, of which the early ones are protected most.

    A `Receiver` gets a softer picture the more is lost. If a lossless copy fits with enough repair, that is
    sent. Text and drawings go as one lossless file, if any half of the packets restores it.

    Parameters
    ----------
    picture : array
        uint8 or uint16, (height, width) or with 1 to 4 channels. A `Picture` keeps its colours.
        A lossy copy of 16-bit colour arrives as uint8 where that is sharper.
    budget : int
        The most bytes that the packets may have together, headers included.
    packet_size : int
        The bytes of every packet, from 48 to 65,000. Header and checksum take 20 of them.
    planned_loss : float
        From 0 to 0.9. At this random loss, all layers arrive at least 99 times in 100.
    round_number : int
        A later round has as many packets, all of them new repair packets for the same `Receiver`.
        The other arguments must be those of the first round, and so must the release and its encoders.
    fade_first : bool
        If True, a photograph is sent lossless only where that fades as well as a compressed one does. If False, it
        is sent lossless as soon as that fits, and a larger budget can give a far worse picture under heavy loss.

    Returns
    -------
    iterator of bytes
        The packets, in sending order.

    Raises
    ------
    ValueError
        If the budget is too small, with the least that would do; or if an argument is out of range.
    PictureError
        If the array is not a picture.
    TypeError
        If a number is of another type.

    Examples
    --------
    >>> from erasure2d import sample_picture
    >>> packets = list(progressive_packets(sample_picture(), 65_536, packet_size=256))
    >>> len(packets), len(packets[0])
    (256, 256)
    """
    budgeted = prepare_picture(picture, budget, packet_size, planned_loss, fade_first=fade_first)
    return budgeted.sending.packets(round_number)


def prepare_picture(
    picture: Any, budget: int, packet_size: int, planned_loss: float, equal: bool = False, fade_first: bool = True
) -> BudgetedPicture:
    """`equal` is as for `Job`."""
    packet_size, planned_loss = checked_size_and_loss(packet_size, planned_loss)
    budget = whole_number("budget", budget)
    job = Job(as_picture(picture), packet_size, planned_loss, equal)
    found = lossless_copy(job, budget // packet_size, fade_first) or lossy_copy(job, budget // packet_size, fade_first)
    if found is None:
        least = _fewest_packets(job, fade_first) * packet_size
        raise BudgetError(
            f"a budget of {budget:,} bytes is too small for this picture, in packets of {packet_size:,} bytes with "
            f"{planned_loss:.0%} loss planned: the least that would do is {least} bytes",
            least,
        )
    return found


def _fewest_packets(job: Job, fade_first: bool) -> int:
    bounds = job.size_bounds(b"")
    protection = Equal(job.loss) if job.equal else Repeated(job.loss)
    fewest = total_sent(plan_for(protection, bounds.first_layer, bounds).bands)
    while smaller := lossless_copy(job, fewest - 1, fade_first):  # of a few pixels
        fewest = smaller.sending.packet_count
    return fewest
