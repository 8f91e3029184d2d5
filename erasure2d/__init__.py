"""Send a picture through a lossy network and repair it with a 2D convolutional code."""

from . import installation

installation.check_neighbours()
# ruff: noqa: E402

from .link.limits import TooLargeError
from .link.packets import to_packets
from .link.painting import painted_loss
from .link.receiver import Receiver
from .link.transmission import Transmission, transmit
from .pictures.intake import load_picture
from .pictures.picture import Picture, PictureError, thumbnail
from .pictures.samples import sample_picture

__all__ = [
    "Picture",
    "PictureError",
    "Receiver",
    "TooLargeError",
    "Transmission",
    "load_picture",
    "painted_loss",
    "sample_picture",
    "thumbnail",
    "to_packets",
    "transmit",
]
