"""Send a picture through a lossy network and repair it with a 2D convolutional code."""

from .limits import TooLargeError
from .painting import painted_loss
from .pictures.intake import load_picture
from .pictures.picture import Picture, PictureError, thumbnail
from .pictures.samples import sample_picture
from .transmission import Transmission, transmit

__all__ = [
    "Picture",
    "PictureError",
    "TooLargeError",
    "Transmission",
    "load_picture",
    "painted_loss",
    "sample_picture",
    "thumbnail",
    "transmit",
]
