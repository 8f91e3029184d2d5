"""From the settings to a picture on a budget: its packets, their losses in time, and what a receiver shows."""

import functools
import operator
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import channel
from erasure2d.lab.budget import LARGE_PIXELS, Broadcast, Curve
from erasure2d.lazy import lazy_property
from erasure2d.link.limits import Cost
from erasure2d.link.transmission import draw_losses_in_time
from erasure2d.pictures.colour import for_screen
from erasure2d.pictures.picture import Picture, as_picture
from erasure2d.pictures.png import png_bytes

from . import shared_cache
from .scene import Scene, stretch
from .screen import Screen


class Arrival(NamedTuple):
    """What one receiver got."""

    packets_lost: int
    packets_sent: int
    layers: int
    layers_sent: int
    png: bytes | None  # at screen size; None without a picture, like `psnr`
    psnr: float | None
    exact: bool


@dataclass(frozen=True)
class BudgetScene:
    """The code, the tiles and the decoder of `scene` play no part. Raises ValueError if the budget is too small.

    A `protection` is a key of `lab.budget.PROTECTIONS`.
    """

    scene: Scene

    @property
    def budget_bytes(self) -> int:
        return self.scene.settings.budget * 1024

    def broadcast(self, protection: str = "fading") -> Broadcast:
        chosen = self.scene.settings
        link = (self.budget_bytes, chosen.packet_size, chosen.planned_loss / 100)
        return self._cached("broadcast", protection, lambda: Broadcast(self.scene.full_picture, *link, protection))

    def curve(self, protection: str) -> Curve:
        return self._cached("curve", protection, lambda: self.broadcast(protection).curve())

    @lazy_property
    def burst(self) -> channel.RowBurst:
        """In sending time, a row is one packet."""
        chosen = self.scene.settings
        return channel.RowBurst(*stretch(len(self.broadcast().packets), chosen.burst, chosen.position))

    @lazy_property
    def models(self) -> tuple[channel.Loss, ...]:
        """The loss models in use, but for those that need a place on the picture."""
        chosen = self.scene.settings
        models: list[channel.Loss] = [channel.RandomLoss(chosen.loss / 100)]
        if self.burst.rows:
            models.append(self.burst)
        if chosen.bursts:
            _, length = stretch(len(self.broadcast().packets), chosen.bursts_length, 0)
            models.append(channel.RandomRowBursts(chosen.bursts, length))
        if chosen.run_loss:
            models.append(channel.GilbertElliott(chosen.run_loss / 100, chosen.run_length))
        if self.scene.trace:
            models.append(self.scene.trace)
        return tuple(models)

    def lost(self, protection: str = "fading") -> np.ndarray:
        """bool (packets,), in sending order."""
        loss = functools.reduce(operator.or_, self.models)
        return draw_losses_in_time(loss, len(self.broadcast(protection).packets), self.scene.settings.seed)

    def arrived_bytes(self) -> bytes:
        """Our packets that were not lost, as `erasure2d encode` writes them."""
        return self.broadcast().packets[~self.lost()].tobytes()

    def arrival(self, protection: str) -> Arrival:
        broadcast = self.broadcast(protection)
        lost = self.lost(protection)
        receiver = broadcast.receive(lost)
        layers = receiver.layer_count

        def look() -> tuple[bytes | None, float | None, bool]:
            png = _screen_png(as_picture(receiver.restored)) if layers else None
            return png, broadcast.psnr(receiver), receiver.exact

        png, psnr, exact = self._cached(("look", layers, receiver.complete), protection, look)
        return Arrival(
            packets_lost=int(lost.sum()),
            packets_sent=len(lost),
            layers=layers,
            layers_sent=broadcast.layer_count,
            png=png,
            psnr=psnr,
            exact=exact,
        )

    @property
    def original_png(self) -> bytes:
        key = ("original png", self.scene.picture_key)
        return shared_cache.cached(key, lambda: _screen_png(self.scene.full_picture), self._cost)

    def _cached(self, name: Hashable, protection: str, compute: Callable[[], shared_cache.Value]) -> shared_cache.Value:
        """Cache something that depends on the packets that are sent, and not on the losses."""
        chosen = self.scene.settings
        planned_loss = 0 if protection == "none" else chosen.planned_loss
        key = (name, self.scene.picture_key, chosen.budget, chosen.packet_size, planned_loss, protection)
        return shared_cache.cached(key, compute, self._cost)

    @lazy_property
    def _cost(self) -> Cost:
        height, width = self.scene.full_picture.shape[:2]
        return shared_cache.HEAVY if height * width > LARGE_PIXELS else shared_cache.LIGHT


def _screen_png(picture: Picture) -> bytes:
    """With the picture's own colour profile: a received one may have been converted to sRGB."""
    return png_bytes(*for_screen(Screen(picture.shape).pixels(picture), picture.icc_profile))
