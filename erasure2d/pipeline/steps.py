"""The steps of `transmit` that lay a picture out, lose packets and decode. The page and the experiments share them."""

import time
from typing import Any, NamedTuple

import numpy as np

import codec
from channel import Loss
from erasure2d.pictures.picture import Picture, as_picture

from .layout import Layout
from .limits import check_cost


class Planned(NamedTuple):
    """The part of decoding that needs no pixel, and so serves every picture of a layout."""

    schedule: codec.Schedule
    seconds: float

    @classmethod
    def of(cls, layout: Layout, lost: np.ndarray, method: str) -> "Planned":
        """Plan the decoding, and time that. `lost` is bool word_grid, in sending order."""
        start = _clock()
        schedule = codec.Schedule.of(layout.code, layout.to_code_order(lost), method, layout.padding)
        return cls(schedule, _clock() - start)


def lay_out(picture: Any, code: codec.Code | None, tile: int | None, interleave: bool) -> tuple[Picture, Layout]:
    """Check a picture and lay it on the code's grid. Settings past the limits raise TooLargeError."""
    checked = as_picture(picture)
    layout = Layout.of(checked, code, tile, interleave)
    check_cost(layout)
    return checked, layout


def draw_losses(layout: Layout, loss: Loss, seed: int) -> np.ndarray:
    """Draw which packets the channel loses, as bool word_grid in sending order."""
    if not isinstance(loss, Loss):
        raise TypeError(f"loss must be a loss model such as channel.RandomLoss(0.3), got {loss!r}")
    return loss.mask(layout.word_grid, seed, sent=layout.sent)


def draw_losses_in_time(loss: Loss, packets: int, seed: int) -> np.ndarray:
    """Draw the losses, bool (packets,), of packets that lie on no grid. Each counts as a row of its own."""
    return loss.mask((packets, 1, 1), seed).ravel()


def missing_tiles(layout: Layout, lost: np.ndarray, method: str) -> np.ndarray:
    """Find the tiles that a decoder leaves lost, without any pixel. `lost` is bool word_grid, in sending order."""
    plan = codec.make_plan(layout.code, layout.to_code_order(lost), method, zeros=layout.padding)
    return ~layout.message_tiles(plan.known)


def timed_decode(
    code: codec.Code,
    received: np.ndarray,
    erased: np.ndarray,
    method: str,
    zeros: np.ndarray | None = None,
    planned: Planned | None = None,
) -> tuple[codec.Decoded, float]:
    """Decode what arrived, and also return the seconds that planning and decoding took.

    Our channel erases packets but never changes one, so the result needs no check.
    """
    start = _clock()
    if planned:
        return planned.schedule.decode(code, received), planned.seconds + _clock() - start
    return codec.decode(code, received, erased, method, zeros=zeros, check=False), _clock() - start


def _clock() -> float:
    """Read a clock that stands still while a kernel is being compiled, and while other work has its turn."""
    return time.perf_counter() - codec.compile_seconds() - codec.paused_seconds()
