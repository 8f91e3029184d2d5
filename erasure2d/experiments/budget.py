"""A picture on a budget, under our protection and two rivals: what a receiver gets, and its quality against loss."""

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from erasure2d.packets.budget.sender import prepare_picture
from erasure2d.packets.files.header import FILE
from erasure2d.packets.files.repair import Band
from erasure2d.packets.files.sending import Sending
from erasure2d.packets.receiver import Receiver
from erasure2d.pictures.picture import Picture, as_picture

from .measures import psnr

PROTECTIONS = {"fading": "Ours", "equal": "Equal protection", "none": "No code"}
LARGE_PIXELS = 1_100_000  # a larger picture is slow to decode, so its curve has fewer points
_MOST_TRIALS = 15
_MOST_LOOKS = 256  # a receiver whose picture sharpens is looked at so often at most
_PACKETS_PER_CURVE = 24_000  # in all trials together; with many packets, one trial is much like the next


class Curve(NamedTuple):
    percents: list[int]  # of random loss
    psnrs: list[float | None]  # in dB, of the median trial. None is no picture, and infinity an identical one.
    trials: int


class Broadcast:
    """The packets of one picture under one of PROTECTIONS. Raises ValueError if the budget is too small."""

    def __init__(self, picture: Picture, budget: int, packet_size: int, planned_loss: float, protection: str) -> None:
        if protection == "none":
            planned_loss = 0
        picture = as_picture(picture)
        is_ours = protection == "fading"
        budgeted = prepare_picture(picture, budget, packet_size, planned_loss, equal=not is_ours, fade_first=is_ours)
        self.reference = budgeted.picture  # the original, in the colours that are sent
        self.notes = budgeted.picture.notes[len(picture.notes) :]  # these say what the budget has changed
        self.layer_count = budgeted.layer_count
        self.is_lossless = budgeted.is_lossless
        self.is_one_file = budgeted.sending.kind == FILE
        packets = _without_a_code(budgeted.sending) if protection == "none" else budgeted.sending.packets()
        self.packets = np.frombuffer(b"".join(packets), np.uint8).reshape(-1, packet_size)  # in sending order
        self._psnr_by_layers: dict[int, float] = {}

    def receive(self, lost: np.ndarray) -> Receiver:
        """A receiver that was fed all packets but those where bool (count,) `lost` is True."""
        receiver = Receiver()
        _feed(receiver, self.packets[~lost])
        return receiver

    def psnr(self, receiver: Receiver) -> float | None:
        """The PSNR of the receiver's picture, or None if it has none. The same layers always give the same picture."""
        layers = receiver.layer_count
        if layers == 0:
            return None
        if layers not in self._psnr_by_layers:
            self._psnr_by_layers[layers] = psnr(self.reference, receiver.restored)
        return self._psnr_by_layers[layers]

    def best_psnr(self) -> float:
        """The PSNR that a receiver gets if no packet is lost."""
        if self.is_lossless:
            return math.inf
        if self.layer_count not in self._psnr_by_layers:
            self.psnr(self.receive(np.zeros(len(self.packets), bool)))
        return self._psnr_by_layers[self.layer_count]

    def sharpening(self, lost: np.ndarray) -> Iterator[tuple[int, Receiver]]:
        """Feed a receiver, and yield the count of packets sent and the receiver whenever it has gained a layer."""
        receiver = Receiver()
        step = -(-len(lost) // _MOST_LOOKS)
        layers = 0
        for start in range(0, len(lost), step):
            _feed(receiver, self.packets[start : start + step][~lost[start : start + step]])
            if receiver.layer_count > layers:
                layers = receiver.layer_count
                yield min(start + step, len(lost)), receiver
            if layers == self.layer_count:
                return

    def curve(self, step: Callable[[], AbstractContextManager[None]] = nullcontext) -> Curve:
        """Quality against random loss. Each trial is one receiver, which gets more packets as the loss falls.

        Each point's picture is decoded within a `step`.
        """
        height, width = self.reference.shape[:2]
        percents = list(range(0, 101, 10 if height * width > LARGE_PIXELS else 5))
        trials = min(_MOST_TRIALS, _PACKETS_PER_CURVE // len(self.packets))
        if trials % 2 == 0:  # an odd count has a middle
            trials += 1
        receivers = [Receiver() for _ in range(trials)]
        luck = np.random.default_rng(0).random((trials, len(self.packets)))  # a packet survives any loss up to its luck
        fed = np.zeros(luck.shape, bool)
        psnrs = []
        for percent in reversed(percents):
            arrived = luck >= percent / 100
            for receiver, news in zip(receivers, arrived & ~fed, strict=True):
                if not receiver.complete:
                    _feed(receiver, self.packets[news])
            fed = arrived
            median = sorted(receivers, key=lambda receiver: receiver.layer_count)[trials // 2]
            with step():
                psnrs.append(self.psnr(median))
        return Curve(percents, psnrs[::-1], trials)


def _without_a_code(sending: Sending) -> Iterator[bytes]:
    """Send as many packets with no repair among them. Where a lossless copy leaves room, packets are repeated."""
    sources = len(sending.source)
    once = replace(sending, bands=[Band(0, sources, sources)]).packets()
    return itertools.islice(itertools.cycle(once), sending.packet_count)


def _feed(receiver: Receiver, packets: np.ndarray) -> None:
    """Give the receiver each row of `packets`, which is uint8 (count, bytes)."""
    for packet in packets:
        receiver.feed(packet.tobytes())
