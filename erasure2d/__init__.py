"""Send a picture through a lossy network and repair it with a 2D convolutional code."""

import importlib
from typing import TYPE_CHECKING, Any

from . import installation

if TYPE_CHECKING:
    from .lab.simulation import simulate
    from .pictures.intake import load_picture
    from .pictures.picture import Picture, PictureError, thumbnail
    from .pictures.samples import sample_picture
    from .pipeline.limits import TooLargeError
    from .pipeline.painting import painted_loss
    from .pipeline.symbols import from_symbols, to_symbols
    from .pipeline.transmission import Transmission, transmit
    from .wire.inbox import Inbox
    from .wire.layers.sender import progressive_packets
    from .wire.pixels.sender import to_packets
    from .wire.receiver import Receiver
    from .wire.sources.files import file_packets

__all__ = [
    "Inbox",
    "Picture",
    "PictureError",
    "Receiver",
    "TooLargeError",
    "Transmission",
    "file_packets",
    "from_symbols",
    "load_picture",
    "painted_loss",
    "progressive_packets",
    "sample_picture",
    "simulate",
    "thumbnail",
    "to_packets",
    "to_symbols",
    "transmit",
]

# Imported on first use, so that `erasure2d --help` need not wait for NumPy and Numba.
_HOMES = {
    "TooLargeError": ".pipeline.limits",
    "to_packets": ".wire.pixels.sender",
    "file_packets": ".wire.sources.files",
    "progressive_packets": ".wire.layers.sender",
    "painted_loss": ".pipeline.painting",
    "to_symbols": ".pipeline.symbols",
    "from_symbols": ".pipeline.symbols",
    "Inbox": ".wire.inbox",
    "Receiver": ".wire.receiver",
    "Transmission": ".pipeline.transmission",
    "transmit": ".pipeline.transmission",
    "load_picture": ".pictures.intake",
    "Picture": ".pictures.picture",
    "PictureError": ".pictures.picture",
    "thumbnail": ".pictures.picture",
    "sample_picture": ".pictures.samples",
    "simulate": ".lab.simulation",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = importlib.import_module(_HOMES[name], __name__)
    value = getattr(home, name)
    globals()[name] = value  # so that Python finds it without this function next time
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


installation.check_neighbours()
