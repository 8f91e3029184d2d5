"""As sharp a picture as the budget holds."""

import numpy as np

from erasure2d.pictures.colour import pixels_in_srgb
from erasure2d.pictures.picture import Picture, channels_of, sample_rows, to_8_bits, with_channel_axis

from .job import BudgetedPicture, Job
from .pieces import MAX_PROFILE_BYTES, Facts, LayeredPicture, ends_of_layers, to_pieces
from .plan import FADING_COPIES, FAVOURED, Equal, Fading, LayerPlan, Repeated, largest_plan

_PROFILE_SHARE = 1 / 128  # of the budget. A profile travels in the first layer, which is sent many times over.
_PIXELS_PER_BYTE = 20  # a large picture is halved as long as that leaves this many for each byte
_LARGE_PIXELS = 1_000_000
_COMPARED_PIXELS = 2**20
_SAFETY_MARGINS = (0, 16)  # bytes by which the encoder is told to stop short, tried in turn


def lossy_copy(job: Job, budget: int, fade_first: bool) -> BudgetedPicture | None:
    picture, packed_profile = job.picture, job.packed_profile
    plan = lossy_plan(job, budget, packed_profile, fade_first)
    is_affordable = len(packed_profile) <= budget * job.packet_size * _PROFILE_SHARE
    if job.profile and (plan is None or not is_affordable or len(job.profile) > MAX_PROFILE_BYTES):
        picture, packed_profile = _in_srgb(picture, job.profile), b""
        plan = lossy_plan(job, budget, packed_profile, fade_first)
    if plan is None:
        return None

    ends = [end * job.payload for end in (*plan.layer_ends, plan.packets)]
    copies = [_compressed(picture, packed_profile, ends)]
    if picture.dtype == np.uint16 and channels_of(picture) >= 3:  # only at 8 bits are colours compressed together
        notes = (*picture.notes, "Reduced to 8 bits on the way, which is sharper on this budget.")
        copies.append(_compressed(Picture(to_8_bits(picture), notes, picture.icc_profile), packed_profile, ends))
        copies.sort(key=lambda copy: _error(picture, copy[1]))
    return job.in_layers(*copies[0], plan, is_lossless=False)


def _compressed(picture: Picture, packed_profile: bytes, ends: list[int]) -> tuple[Picture, list[bytes]]:
    """The picture, with a note if it had to shrink, and its pieces."""
    facts = Facts.of(picture, _halvings(picture, ends[-1]))
    # The encoder keeps or drops parts that look alike together, so a flat picture may have to shrink further.
    while (pieces := _pieces_within(picture, facts, packed_profile, ends)) is None:
        facts = Facts.of(picture, facts.halvings + 1)
    if facts.halvings:
        note = f"Shrunk to {facts.coding.width:,} × {facts.coding.height:,} pixels on the way, to suit the budget."
        picture = Picture(picture, (*picture.notes, note), picture.icc_profile)
    return picture, pieces


def _error(picture: Picture, pieces: list[bytes]) -> float:
    """The mean squared error of all layers together, on a scale from 0 to 1 whatever their depth."""
    facts, quantisation, profile, *layers = (memoryview(piece) for piece in pieces)
    decoded = LayeredPicture(Facts.read(bytes(facts)), quantisation, profile, layers).decode()
    sent, received = (sample_rows(each, _COMPARED_PIXELS) / np.iinfo(each.dtype).max for each in (picture, decoded))
    return float(np.square(sent - received).mean())


def lossy_plan(job: Job, budget: int, packed_profile: bytes, fade_first: bool) -> LayerPlan | None:
    bounds = job.size_bounds(packed_profile)
    if job.equal:
        return largest_plan(Equal(job.loss), budget, bounds)
    small = bounds._replace(source=bounds.undivided)
    plans = [largest_plan(Fading(job.loss, FAVOURED), budget, bounds)]
    if fade_first:  # or a few more packets would buy a larger source, which heavy loss takes more often
        plans.append(largest_plan(Repeated(job.loss, FADING_COPIES), budget, small))
        plans.append(largest_plan(Repeated(job.loss), budget, bounds._replace(source=bounds.first_layer)))
    else:
        plans.append(largest_plan(Repeated(job.loss), budget, small))
    return max(filter(None, plans), key=lambda plan: plan.packets, default=None)


def _pieces_within(picture: Picture, facts: Facts, packed_profile: bytes, ends: list[int]) -> list[bytes] | None:
    """Pieces whose first and last layers end in time, or None. The encoder's own count may be off by some bytes."""
    for margin in _SAFETY_MARGINS:
        pieces = to_pieces(picture, facts, packed_profile, [end - margin for end in ends])
        reached = ends_of_layers(pieces)
        if reached[0] <= ends[0] and reached[-1] <= ends[-1]:
            return pieces
    return None


def _halvings(picture: np.ndarray, size: int) -> int:
    """How often both sides can be halved without losing any detail that `size` bytes could hold."""
    pixels, halvings = picture.shape[0] * picture.shape[1], 0
    while pixels > _LARGE_PIXELS and pixels / 4 >= _PIXELS_PER_BYTE * size:
        pixels //= 4
        halvings += 1
    return halvings


def _in_srgb(picture: Picture, profile: bytes) -> Picture:
    pixels = pixels_in_srgb(with_channel_axis(to_8_bits(picture)), profile).reshape(picture.shape)
    if picture.dtype == np.uint16:
        pixels = pixels * np.uint16(257)
    return Picture(pixels, (*picture.notes, "Converted to sRGB, as the budget has no room for the colour profile."))
