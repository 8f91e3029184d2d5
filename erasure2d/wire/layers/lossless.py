"""A picture bit for bit, if the budget allows."""

from collections.abc import Sequence

import numpy as np

from erasure2d.pictures import jpeg2000
from erasure2d.wire.sources.header import LAYERED, grid_of
from erasure2d.wire.sources.repair import scattered, total_sent

from .job import BudgetedPicture, Job
from .pieces import MAX_PROFILE_BYTES, Facts, ends_of_layers, opening_bytes, to_pieces
from .plan import Doubled, Equal, Fading, LayerPlan, Protection, SizeBounds

_FAVOURED_IF_LOSSLESS = (1 / 8, 1 / 64)  # a small part of a lossless copy is a good picture already
_BLOCK = 512  # pixels a side of the samples that tell whether a lossless copy may fit


def lossless_copy(job: Job, budget: int) -> BudgetedPicture | None:
    if len(job.profile or b"") > MAX_PROFILE_BYTES:
        return None
    bounds = job.size_bounds(job.packed_profile)
    room = min(budget * (1 - job.loss), bounds.source) * job.payload
    rough_size = _rough_lossless_size(job.picture, give_up_above=room)
    if rough_size is None:
        return None
    facts = Facts.of(job.picture, lossless=True)
    rough_packets = job.packets_for(opening_bytes(facts, job.packed_profile) + rough_size)
    for protection in _protections(job, rough_packets, bounds):
        meant = protection.layer_ends(grid_of(LAYERED, rough_packets), bounds)
        pieces = to_pieces(job.picture, facts, job.packed_profile, [end * job.payload for end in meant])
        *ends, packets = map(job.packets_for, ends_of_layers(pieces))
        bands = protection.bands(grid_of(LAYERED, packets), ends)
        if packets <= bounds.source and total_sent(bands) <= budget:
            return job.in_layers(job.picture, pieces, LayerPlan(packets, ends, bands), is_lossless=True)
        if packets * job.payload > room:
            break
    return None


def _protections(job: Job, packets: int, bounds: SizeBounds) -> Sequence[Protection]:
    """The best first."""
    if job.equal:
        return [Equal(job.loss)]
    if packets <= bounds.undivided:
        return [Doubled(job.loss)]
    return [Fading(job.loss, favoured) for favoured in _FAVOURED_IF_LOSSLESS]


def _rough_lossless_size(picture: np.ndarray, give_up_above: float) -> int | None:
    """From blocks of the picture, each compressed by itself. For a photograph on a small budget the first one tells."""
    corners = [(top, left) for top in range(0, picture.shape[0], _BLOCK) for left in range(0, picture.shape[1], _BLOCK)]
    size = 0
    for count, index in enumerate(scattered(len(corners)), 1):
        top, left = corners[index]
        block = picture[top : top + _BLOCK, left : left + _BLOCK]
        size += len(jpeg2000.compress(block, Facts.of(block, lossless=True).coding, []).layers[0])
        # Apart, blocks take a little more than together, and each has a coarsest level of its own.
        if 0.8 * size - 1000 * count > give_up_above:
            return None
    return size
