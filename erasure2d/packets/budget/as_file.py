"""A picture on a budget as an ordinary lossless file, which suits text and drawings far better than layers do."""

from erasure2d.packets.checksums import identity_of
from erasure2d.packets.files.header import FILE, grid_of
from erasure2d.packets.files.label import PictureLabel
from erasure2d.packets.files.pieces import join_pieces, joined_bytes
from erasure2d.packets.files.repair import packets_to_send, surplus_allowed
from erasure2d.packets.files.sending import Sending
from erasure2d.pictures.lossless_files import lossless_file

from .job import BudgetedPicture, Job
from .plan import spare_packets


def file_copy(job: Job, budget: int, from_any_half: bool) -> BudgetedPicture | None:
    """Return None if the budget cannot bear the planned loss or, with `from_any_half`, the loss of any half."""
    arriving = min(1 - job.loss, 0.5 if from_any_half else 1)
    file = lossless_file(job.picture, job.profile, min(int(budget * arriving), job.most_packets) * job.payload)
    if file is None:
        return None
    label = PictureLabel.of(job.picture)
    pieces = [file, label.to_bytes()]
    grid = grid_of(FILE, job.packets_for(joined_bytes(pieces)))
    least = packets_to_send(grid.packets, grid.columns, job.loss)
    if from_any_half:
        least = max(least, 2 * (grid.packets + surplus_allowed(grid.packets, grid.columns)) + spare_packets(grid))
    if least > budget or grid.packets > job.most_packets or not _comes_back(job, file, label):
        return None

    band = job.ample_repair(grid)
    band = band._replace(sent=min(band.sent, budget))
    sending = Sending(FILE, job.packet_size, join_pieces(pieces, grid.packets, job.payload), [band])
    return BudgetedPicture(sending, job.picture, is_lossless=True, layer_count=1)


def _comes_back(job: Job, file: bytes, label: PictureLabel) -> bool:
    try:
        picture = label.picture_in(file)
    except ValueError:  # readers have limits of their own, such as on a profile's size
        return False
    return identity_of(picture) == label.identity and picture.icc_profile == job.profile
