"""From the settings to a picture on a budget: its packets, their losses in time, and what a receiver shows."""

import functools
import operator
from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import channel
from erasure2d.experiments.budget import LARGE_PIXELS, PROTECTIONS, Broadcast, Curve
from erasure2d.experiments.grades import Grade, flattery, grade
from erasure2d.experiments.measures import block_errors
from erasure2d.lazy import lazy_property
from erasure2d.packets.budget.sender import BudgetError
from erasure2d.packets.receiver import Receiver
from erasure2d.pictures.picture import Picture, as_picture
from erasure2d.pictures.screen import Screen, screen_png
from erasure2d.pipeline.limits import Cost
from erasure2d.pipeline.steps import draw_losses_in_time
from erasure2d.ui.components import lens
from erasure2d.ui.scene import losses
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.serving.memory import MB
from erasure2d.ui.state.settings import ALLOWED, SettingsError

_LARGE_BUDGET = 256  # kB. Above it, lossless copies are tried on any picture that is larger than our samples.
_SAMPLE_PIXELS = 300_000
_CODED_BYTES = 4_000_000  # A picture of up to so many bytes is never halved before it is compressed.


class Arrival(NamedTuple):
    """What one receiver got, before its picture is decoded."""

    protection: str
    receiver: Receiver
    packets_lost: int
    packets_sent: int
    layers: int
    layers_sent: int
    is_complete: bool


class Sight(NamedTuple):
    """A receiver's picture."""

    picture: Picture
    png: bytes  # at screen size
    psnr: float
    is_exact: bool
    best_psnr: float  # what our protection would give if nothing were lost
    worst_place: lens.Place


class Mark(NamedTuple):
    """How one protection fares now."""

    loss: float  # the share of its packets that are lost
    psnr: float | None


class Film(NamedTuple):
    """Our receiver's pictures, as it sharpens."""

    packets: list[int]  # how many packets are sent before each picture
    layers: list[int]
    pngs: list[bytes]


@dataclass(frozen=True)
class BudgetScene:
    """A scene whose picture is sent on a budget. Its code, its tiles and its decoder play no part.

    The methods raise SettingsError if the budget is too small. A `protection` is a key of `PROTECTIONS`.
    """

    scene: Scene

    @property
    def budget_bytes(self) -> int:
        return self.scene.settings.budget * 1024

    @property
    def is_large(self) -> bool:
        """Whether compressing and decoding take long enough to be noticed."""
        height, width = self.scene.full_picture.shape[:2]
        is_budget_large = self.scene.settings.budget > _LARGE_BUDGET
        return height * width > (_SAMPLE_PIXELS if is_budget_large else LARGE_PIXELS)

    def key(self, protection: str = "fading") -> Hashable:
        """Everything that decides which packets are sent."""
        chosen = self.scene.settings
        planned_loss = 0 if protection == "none" else chosen.planned_loss
        return self.scene.picture_key, chosen.budget, chosen.packet_size, planned_loss, protection

    @property
    def losses_key(self) -> Hashable:
        """Everything that decides which packets are sent, and which of them are lost."""
        return self.key(), losses.as_keys(self.models), self.scene.settings.seed

    def broadcast_key(self, protection: str) -> Hashable:
        return "broadcast", self.key(protection)

    def broadcast(self, protection: str = "fading") -> Broadcast:
        return shared_cache.cached(
            self.broadcast_key(protection), lambda: self._broadcast(protection), self.compressing_cost
        )

    def curves(self) -> dict[str, Curve]:
        step = functools.partial(shared_cache.working, self.decoding_cost)
        return {protection: self.broadcast(protection).curve(step) for protection in PROTECTIONS}

    @lazy_property
    def burst(self) -> channel.RowBurst:
        """In sending time, a row is one packet."""
        chosen = self.scene.settings
        return channel.RowBurst(*losses.stretch(len(self.broadcast().packets), chosen.burst, chosen.position))

    @lazy_property
    def models(self) -> tuple[channel.Loss, ...]:
        """The loss models in use, but for those that need a place on the picture."""
        rows = len(self.broadcast().packets)
        return losses.models(self.scene.settings, self.burst, self.scene.trace, rows, columns=None)

    def lost(self, protection: str = "fading") -> np.ndarray:
        """Returns a bool for each packet, in sending order, which is True if it is lost."""
        loss = functools.reduce(operator.or_, self.models)
        return draw_losses_in_time(loss, len(self.broadcast(protection).packets), self.scene.settings.seed)

    def arrived_bytes(self) -> bytes:
        """Our packets that were not lost, as `erasure2d encode` writes them."""
        return self.broadcast().packets[~self.lost()].tobytes()

    def arrival(self, protection: str) -> Arrival:
        broadcast = self.broadcast(protection)
        lost = self.lost(protection)
        receiver = broadcast.receive(lost)
        return Arrival(
            protection=protection,
            receiver=receiver,
            packets_lost=int(lost.sum()),
            packets_sent=len(lost),
            layers=receiver.layer_count,
            layers_sent=broadcast.layer_count,
            is_complete=receiver.complete,
        )

    def sight_key(self, arrival: Arrival) -> Hashable:
        """The same layers always give the same picture."""
        return "sight", self.key(arrival.protection), arrival.layers, arrival.is_complete

    def sight(self, arrival: Arrival) -> Sight:
        """Decodes the picture of an arrival, which must have at least one layer."""

        def look() -> Sight:
            broadcast, receiver = self.broadcast(arrival.protection), arrival.receiver
            picture = as_picture(receiver.restored)
            psnr = broadcast.psnr(receiver)  # The broadcast remembers this for the chart.
            assert psnr is not None
            block = lens.side_for(picture.shape) // 3
            worst = lens.worst_place(block_errors(broadcast.reference, picture, block), block, picture.shape)
            best = broadcast.best_psnr() if arrival.protection == "fading" else psnr
            return Sight(picture, _screen_png(picture), psnr, receiver.exact, best, worst)

        # Even a large picture is decoded in the light queue, so that it never waits behind any compressing.
        return shared_cache.cached(self.sight_key(arrival), look, self.decoding_cost, turns.LIGHT)

    def psnr(self, protection: str = "fading") -> float | None:
        """Returns the quality under the current losses, or None if no picture arrives."""
        arrival = self.arrival(protection)
        with shared_cache.working(self.decoding_cost):
            return self.broadcast(protection).psnr(arrival.receiver)

    def grade(self, psnr: float | None) -> Grade:
        return grade(psnr, self.flattery)

    @property
    def flattery(self) -> float:
        return shared_cache.cached(("flattery", self.scene.picture_key), lambda: flattery(self.scene.full_picture))

    def marks(self) -> dict[str, Mark]:
        return {name: Mark(float(self.lost(name).mean()), self.psnr(name)) for name in PROTECTIONS}

    def film(self) -> Film:
        film = Film([], [], [])
        for packets, receiver in self.broadcast().sharpening(self.lost()):
            film.packets.append(packets)
            film.layers.append(receiver.layer_count)
            draw = functools.partial(_restored_png, receiver)
            film.pngs.append(shared_cache.cached(("frame", self.key(), receiver.layer_count), draw, self.decoding_cost))
        return film

    @property
    def original_png(self) -> bytes:
        key = ("original png", self.scene.picture_key)
        return shared_cache.cached(key, lambda: _screen_png(self.scene.full_picture), self.decoding_cost, turns.LIGHT)

    def _broadcast(self, protection: str) -> Broadcast:
        chosen = self.scene.settings
        link = (self.budget_bytes, chosen.packet_size, chosen.planned_loss / 100)
        try:
            return Broadcast(self.scene.full_picture, *link, protection)
        except BudgetError as error:
            enough = [budget for budget in ALLOWED["budget"] if budget * 1024 >= error.least]
            least = f": the least that would do is {enough[0]:,} kB" if enough else ""
            raise SettingsError(
                f"A budget of {chosen.budget:,} kB is too small for this picture, in packets of {chosen.packet_size:,} "
                f"bytes with {chosen.planned_loss}% loss planned{least}. Smaller packets need less."
            ) from error

    @property
    def compressing_cost(self) -> Cost:
        """The cost includes the encoder's process. A small budget gets a picture that has been halved."""
        picture = self.scene.full_picture
        coded_bytes = picture.nbytes
        while coded_bytes > _CODED_BYTES + 250 * self.budget_bytes:
            coded_bytes //= 4
        is_plain = picture.dtype == np.uint8 and picture.shape[2:] == (3,) and not picture.icc_profile
        copies = 1 if is_plain else 8  # Other pictures may be converted at full size first.
        encoder = 45 * MB if picture.shape[0] * picture.shape[1] > _SAMPLE_PIXELS else 30 * MB
        seconds = 1 + self.budget_bytes / MB + coded_bytes / (8 * MB) if self.is_large else 0
        return Cost(seconds, memory=encoder + copies * picture.nbytes + 17 * coded_bytes)

    @property
    def decoding_cost(self) -> Cost:
        return Cost(seconds=0, memory=10 * MB + 8 * self.scene.full_picture.nbytes)


def _restored_png(receiver: Receiver) -> bytes:
    return _screen_png(as_picture(receiver.restored))


def _screen_png(picture: Picture) -> bytes:
    """Makes a PNG with the picture's own colour profile, as a received picture may have been converted to sRGB."""
    return screen_png(Screen(picture.shape).pixels(picture), picture.icc_profile)
