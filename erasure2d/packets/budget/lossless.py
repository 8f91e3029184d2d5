"""A picture bit for bit, if the budget allows: in layers or as a file, with the spare bytes as repair."""

import bisect

import numpy as np

from codec import SourceGrid
from erasure2d.packets.files.header import FILE, LAYERED, grid_of
from erasure2d.packets.files.repair import Band, scattered, tolerating, total_sent
from erasure2d.pictures import jpeg2000
from erasure2d.pictures.picture import with_channel_axis

from .as_file import file_copy
from .job import BudgetedPicture, Job
from .lossy import lossy_plan
from .pieces import MAX_PROFILE_BYTES, Facts, LayeredPicture, ends_of_layers, opening_bytes, to_pieces
from .plan import FADING_COPIES, FAVOURED, Equal, Fading, LayerPlan, Protection, Repeated

_LEAST_FAVOURED = 1 / 64  # so small a part of a lossless copy is a picture already
_STEPS = 200  # that are tried between the least repair and the most
# A picture is line art if lossless layers take so many times its file. Our sample photographs take 1.0 to 1.1 times,
# and up to 3.1 with a palette or a needless channel. The test chart takes 3.3, and pages of text 5 to 14.
_LINE_ART = 4
_LINE_ART_IF_FLAT = 2.5
_BLOCK = 512  # pixels a side of the samples that tell whether a lossless copy may fit


def lossless_copy(job: Job, budget: int, fade_first: bool) -> BudgetedPicture | None:
    """Make a lossless copy if one fits. It has then been decoded, and compared with the picture."""
    if len(job.profile or b"") > MAX_PROFILE_BYTES:
        return None
    file = file_copy(job, budget, from_any_half=True)
    if file and _is_line_art(job, file):
        return file
    layered = _layered_copy(job, budget, fade_first)
    if layered and _is_exact(layered):
        return layered
    if layered and not file:  # OpenJPEG overflows where saturated opposite colours meet, and says nothing
        file = file_copy(job, budget, from_any_half=False)
    if file is None or _has_ample_repair(job, file):
        return file
    return None if fade_first else file._replace(price=_price(job, file, budget))


def _is_line_art(job: Job, file: BudgetedPicture) -> bool:
    """Whether the file is far smaller than layers. If not, layers are better, as they fade and a file does not."""
    factor = _LINE_ART_IF_FLAT if is_mostly_flat(job.picture) else _LINE_ART
    line_art_from = factor * file.sending.source.nbytes
    in_layers = _rough_lossless_size(job.picture, give_up_above=line_art_from)
    return in_layers is None or in_layers >= line_art_from


def is_mostly_flat(picture: np.ndarray) -> bool:
    """Whether most pixels repeat their left neighbour."""
    pixels = with_channel_axis(picture)
    repeats = (pixels[:, 1:] == pixels[:, :-1]).all(axis=2)
    return 2 * np.count_nonzero(repeats) > repeats.size


def _has_ample_repair(job: Job, file: BudgetedPicture) -> bool:
    return file.sending.bands == [job.ample_repair(grid_of(FILE, len(file.sending.source)))]


def _is_exact(layered: BudgetedPicture) -> bool:
    received = LayeredPicture.read(layered.sending.source)
    try:
        return received is not None and np.array_equal(received.decode(), layered.picture)
    except ValueError:
        return False


def _layered_copy(job: Job, budget: int, fade_first: bool) -> BudgetedPicture | None:
    bounds = job.size_bounds(job.packed_profile)
    room = min(budget * (1 - job.loss), bounds.source) * job.payload
    rough_size = _rough_lossless_size(job.picture, give_up_above=room)
    if rough_size is None:
        return None
    facts = Facts.of(job.picture, lossless=True)
    rough_grid = grid_of(LAYERED, job.packets_for(opening_bytes(facts, job.packed_profile) + rough_size))
    protections: list[Protection]
    if job.equal:
        protections = [Equal(job.loss)]
    elif rough_grid.packets <= bounds.undivided:
        protections = [Repeated(job.loss)]
    else:  # the second has fewer layers, and so saves a few bytes
        protections = [Fading(job.loss, FAVOURED), Fading(job.loss, _LEAST_FAVOURED)]

    for protection in protections:
        meant = [end * job.payload for end in protection.layer_ends(rough_grid, bounds)]
        pieces = to_pieces(job.picture, facts, job.packed_profile, meant)
        *ends, packets = map(job.packets_for, ends_of_layers(pieces))
        if packets * job.payload > room:
            return None
        bands, fades_well = _strongest_bands(job, protection, grid_of(LAYERED, packets), ends, budget)
        if fade_first and not fades_well:
            return None
        if total_sent(bands) <= budget:
            copy = job.in_layers(job.picture, pieces, LayerPlan(packets, ends, bands), is_lossless=True)
            return copy if fades_well else copy._replace(price=_price(job, copy, budget))
    return None


def _strongest_bands(
    job: Job, protection: Protection, grid: SourceGrid, ends: list[int], budget: int
) -> tuple[list[Band], bool]:
    """The strongest that fit, or else the weakest; and whether they fade as well as those of a lossy picture."""
    if isinstance(protection, Fading):
        return _strongest_fading(job, grid, ends, budget)
    (band,) = protection.bands(grid, ends)
    ample = job.ample_repair(grid).sent
    if job.equal:
        to_fade = ample
    elif grid.packets > job.size_bounds(b"").first_layer:
        to_fade = FADING_COPIES * grid.packets
    else:  # no lossy picture is smaller
        to_fade = band.sent
    return [band._replace(sent=max(band.sent, min(ample, budget)))], to_fade <= budget


def _strongest_fading(job: Job, grid: SourceGrid, ends: list[int], budget: int) -> tuple[list[Band], bool]:
    """Spare bytes first make it fade as a lossy picture does. Then they raise the loss that every band tolerates."""
    ladder = [Fading(job.loss, part) for part in np.geomspace(_LEAST_FAVOURED, FAVOURED, _STEPS)]
    fitting = bisect.bisect_right(ladder, budget, key=lambda step: total_sent(step.joined_bands(grid, ends)))
    bands = ladder[max(fitting - 1, 0)].joined_bands(grid, ends)
    if fitting < len(ladder):
        return bands, False
    losses = np.linspace(job.loss, job.ample_loss, _STEPS).tolist()
    fitting = bisect.bisect_right(losses, budget, key=lambda loss: total_sent(tolerating(grid, bands, loss)))
    return tolerating(grid, bands, losses[fitting - 1]), True


def _price(job: Job, copy: BudgetedPicture, budget: int) -> str | None:
    """What it costs to be lossless, at a loss halfway from the planned one to all. None if it costs nothing there."""
    loss = (1 + job.loss) / 2
    plan = lossy_plan(job, budget, b"", fade_first=True)
    ours = _packets_that_bear(copy.sending.bands, loss) * job.payload
    lossy = _packets_that_bear(plan.bands, loss) * job.payload if plan else 0
    if ours >= lossy:
        return None
    left = f"about {ours:,} bytes" if ours else "nothing"
    return (
        f"That leaves little for repair: at {loss:.0%} loss {left} of it would come through, "
        f"against {lossy:,} bytes of a compressed picture."
    )


def _packets_that_bear(bands: list[Band], loss: float) -> int:
    """The source packets before the first band of which too few arrive, on average."""
    for band in bands:
        if band.sent * (1 - loss) < band.stop - band.start:
            return band.start
    return bands[-1].stop


def _rough_lossless_size(picture: np.ndarray, give_up_above: float) -> int | None:
    """Add up the picture's blocks, each compressed by itself. A photograph on a small budget fails at the first."""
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
