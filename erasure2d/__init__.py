"""Send a picture through a lossy network and repair it with a 2D convolutional code."""

import importlib
from typing import TYPE_CHECKING, Any

from . import installation

if TYPE_CHECKING:
    from .experiments.design import design_code
    from .experiments.simulation import simulate
    from .experiments.tolerance import longest_burst, tolerance
    from .packets.budget.sender import progressive_packets
    from .packets.files.files import file_packets
    from .packets.inbox import Inbox
    from .packets.raw.sender import to_packets
    from .packets.receiver import Receiver
    from .pictures.intake import load_picture
    from .pictures.picture import Picture, PictureError, thumbnail
    from .pictures.samples import sample_picture
    from .pipeline.limits import TooLargeError
    from .pipeline.painting import painted_loss
    from .pipeline.symbols import from_symbols, to_symbols
    from .pipeline.transmission import Transmission
    from .pipeline.transmit import transmit

__all__ = [
    "Inbox",
    "Picture",
    "PictureError",
    "Receiver",
    "TooLargeError",
    "Transmission",
    "design_code",
    "file_packets",
    "from_symbols",
    "load_picture",
    "longest_burst",
    "painted_loss",
    "progressive_packets",
    "sample_picture",
    "simulate",
    "thumbnail",
    "to_packets",
    "to_symbols",
    "tolerance",
    "transmit",
]

# Imported on first use, so that `erasure2d --help` need not wait for NumPy and Numba.
_HOMES = {
    "TooLargeError": ".pipeline.limits",
    "to_packets": ".packets.raw.sender",
    "file_packets": ".packets.files.files",
    "progressive_packets": ".packets.budget.sender",
    "painted_loss": ".pipeline.painting",
    "to_symbols": ".pipeline.symbols",
    "from_symbols": ".pipeline.symbols",
    "Inbox": ".packets.inbox",
    "Receiver": ".packets.receiver",
    "Transmission": ".pipeline.transmission",
    "transmit": ".pipeline.transmit",
    "load_picture": ".pictures.intake",
    "Picture": ".pictures.picture",
    "PictureError": ".pictures.picture",
    "thumbnail": ".pictures.picture",
    "sample_picture": ".pictures.samples",
    "simulate": ".experiments.simulation",
    "design_code": ".experiments.design",
    "tolerance": ".experiments.tolerance",
    "longest_burst": ".experiments.tolerance",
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
