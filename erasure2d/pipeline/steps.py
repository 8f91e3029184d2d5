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
        """`lost` is bool word_grid, in sending order."""
        start = _clock()
        schedule = codec.Schedule.of(layout.code, layout.to_code_order(lost), method, layout.padding)
        return cls(schedule, _clock() - start)


def lay_out(picture: Any, code: codec.Code | None, tile: int | None, interleave: bool) -> tuple[Picture, Layout]:
    """A checked picture and its layout, within the limits."""
    checked = as_picture(picture)
    layout = Layout.of(checked, code, tile, interleave)
    check_cost(layout)
    return checked, layout


def draw_losses(layout: Layout, loss: Loss, seed: int) -> np.ndarray:
    """bool word_grid, in sending order."""
    if not isinstance(loss, Loss):
        raise TypeError(f"loss must be a loss model such as channel.RandomLoss(0.3), got {loss!r}")
    return loss.mask(layout.word_grid, seed, sent=layout.sent)


def draw_losses_in_time(loss: Loss, packets: int, seed: int) -> np.ndarray:
    """bool (packets,), for packets that lie on no grid of the picture's: each is a row of its own."""
    return loss.mask((packets, 1, 1), seed).ravel()


def missing_tiles(layout: Layout, lost: np.ndarray, method: str) -> np.ndarray:
    """bool tiles: those that a decoder leaves lost. `lost` is bool word_grid, in sending order. No pixel is needed."""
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
    """It stands still while a kernel is being compiled, and while the work gives way."""
    return time.perf_counter() - codec.compile_seconds() - codec.paused_seconds()
