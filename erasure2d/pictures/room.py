"""What reading a file will take, told by its header. A server asks that before it lets the pixels be decoded."""

from contextvars import ContextVar

from .picture import check_size

is_only_asking = ContextVar("is_only_asking", default=False)


class RoomNeeded(BaseException):
    """Stops a reader at its header. It is no Exception, which the readers would take for damage."""

    def __init__(self, size: float) -> None:
        self.size = size  # bytes


def before_decoding(width: int, height: int, bytes_per_pixel: float) -> None:
    """Every reader calls this once it knows the size. `bytes_per_pixel` is at its peak: see the tests."""
    check_size(width, height)
    if is_only_asking.get():
        raise RoomNeeded(width * height * bytes_per_pixel)
