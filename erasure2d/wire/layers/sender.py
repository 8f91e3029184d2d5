"""A picture within a budget of bytes, which fades as more is lost."""

import zlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from erasure2d.pictures import jpeg2000
from erasure2d.pictures.colour import fitting_profile, is_like_srgb, pixels_in_srgb
from erasure2d.pictures.picture import Picture, as_picture, to_8_bits, with_channel_axis
from erasure2d.wire.sources.header import LAYERED, MAX_SOURCE_BYTES, MAX_SOURCE_PACKETS, grid_of, payload_bytes
from erasure2d.wire.sources.pieces import join_pieces, joined_bytes
from erasure2d.wire.sources.repair import scattered, total_sent
from erasure2d.wire.sources.sending import (
    DEFAULT_PACKET_SIZE,
    DEFAULT_PLANNED_LOSS,
    Sending,
    checked_link,
    whole_number,
)

from .pieces import MAX_PROFILE_BYTES, OPENING_PIECES, Facts, opening_bytes, to_pieces
from .plan import Doubled, Equal, Fading, LayerPlan, Protection, SizeBounds, largest_plan, plan_for

_FIRST_LAYER_BYTES, _LAYER_BYTES = 80, 24  # the least that a layer adds, beyond an empty one
_FEW_LAYERS = 4  # a source of up to this many first layers is too small to be worth dividing
_FAVOURED = 0.45  # the part of a source that gets more repair than planned; tuned on the astronaut in 64 kB
_FAVOURED_IF_LOSSLESS = (1 / 8, 1 / 64)  # a small part of a lossless copy is a good picture already
_PROFILE_SHARE = 1 / 128  # of the budget. A profile travels in the first layer, which is sent many times over.
_PIXELS_PER_BYTE = 20  # a large picture is halved as long as that leaves this many for each byte
_LARGE_PIXELS = 1_000_000
_SAFETY_MARGINS = (0, 16)  # bytes by which the encoder is told to stop short, tried in turn
_BLOCK = 512  # pixels a side of the samples that tell whether a lossless copy may fit


class BudgetedPicture(NamedTuple):
    sending: Sending
    picture: Picture  # as it was compressed: the sender's, unless its colours were converted. It has our notes too.
    is_lossless: bool
    layer_count: int


def progressive_packets(
    picture: Any,
    budget: int,
    packet_size: int = DEFAULT_PACKET_SIZE,
    planned_loss: float = DEFAULT_PLANNED_LOSS,
    round_number: int = 0,
) -> Iterator[bytes]:
    """The packets of a picture that is compressed into layers, of which the early ones are protected most.

    A `Receiver` gets a softer picture the more is lost. If a lossless copy fits, that is sent.

    Parameters
    ----------
    picture : array
        uint8 or uint16, (height, width) or with 1 to 4 channels. A `Picture` keeps its colours.
    budget : int
        The most bytes that the packets may have together, headers included.
    packet_size : int
        The bytes of every packet, from 48 to 65,000. Header and checksum take 20 of them.
    planned_loss : float
        From 0 to 0.9. At this random loss, all layers arrive at least 99 times in 100.
    round_number : int
        A later round has as many packets, all of them new repair packets for the same `Receiver`.
        The other arguments must be those of the first round.

    Returns
    -------
    iterator of bytes
        The packets, in sending order.

    Raises
    ------
    ValueError
        If the budget is too small, with the least that would do; or if an argument is out of range.
    PictureError
        If the array is not a picture.
    TypeError
        If a number is of another type.

    Examples
    --------
    >>> from erasure2d import sample_picture
    >>> packets = list(progressive_packets(sample_picture(), 65_536, packet_size=256))
    >>> len(packets), len(packets[0])
    (256, 256)
    """
    return prepare_picture(picture, budget, packet_size, planned_loss).sending.packets(round_number)


def prepare_picture(
    picture: Any, budget: int, packet_size: int, planned_loss: float, equal: bool = False
) -> BudgetedPicture:
    """With `equal`, every layer gets the same repair: a rival for the page. At a planned loss of 0 that is no code."""
    packet_size, planned_loss = checked_link(packet_size, planned_loss)
    budget = whole_number("budget", budget)
    sender = _Sender(as_picture(picture), packet_size, planned_loss, equal)
    found = sender.lossless(budget // packet_size) or sender.lossy(budget // packet_size)
    if found is None:
        raise ValueError(
            f"a budget of {budget:,} bytes is too small for this picture, in packets of {packet_size:,} bytes with "
            f"{planned_loss:.0%} loss planned: the least that would do is {sender.fewest_packets() * packet_size} bytes"
        )
    return found


class _Sender:
    """Finds what to send of one picture on one link. Budgets count packets here."""

    def __init__(self, picture: Picture, packet_size: int, loss: float, equal: bool) -> None:
        self._picture = picture
        self._packet_size = packet_size
        self._payload = payload_bytes(packet_size)
        self._loss = loss
        self._equal = equal
        profile = fitting_profile(picture.icc_profile, picture)
        self._profile = None if profile is None or is_like_srgb(profile) else profile
        self._packed_profile = zlib.compress(self._profile, 9) if self._profile else b""

    def lossless(self, budget: int) -> BudgetedPicture | None:
        if len(self._profile or b"") > MAX_PROFILE_BYTES:
            return None
        bounds = self._size_bounds(self._packed_profile)
        room = min(budget * (1 - self._loss), bounds.source) * self._payload
        rough_size = _rough_lossless_size(self._picture, give_up_above=room)
        if rough_size is None:
            return None
        facts = Facts.of(self._picture, lossless=True)
        rough_packets = self._packets_for(opening_bytes(facts, self._packed_profile) + rough_size)
        for protection in self._lossless_protections(rough_packets, bounds):
            meant = protection.layer_ends(grid_of(LAYERED, rough_packets), bounds)
            pieces = to_pieces(self._picture, facts, self._packed_profile, [end * self._payload for end in meant])
            *ends, packets = map(self._packets_for, _layer_ends(pieces))
            bands = protection.bands(grid_of(LAYERED, packets), ends)
            if packets <= bounds.source and total_sent(bands) <= budget:
                return self._finish(self._picture, pieces, LayerPlan(packets, ends, bands), is_lossless=True)
            if packets * self._payload > room:
                break
        return None

    def lossy(self, budget: int) -> BudgetedPicture | None:
        picture, packed_profile = self._picture, self._packed_profile
        plan = self._lossy_plan(budget, packed_profile)
        is_affordable = len(packed_profile) <= budget * self._packet_size * _PROFILE_SHARE
        if self._profile and (plan is None or not is_affordable or len(self._profile) > MAX_PROFILE_BYTES):
            picture, packed_profile = _in_srgb(picture, self._profile), b""
            plan = self._lossy_plan(budget, packed_profile)
        if plan is None:
            return None

        ends = [end * self._payload for end in (*plan.layer_ends, plan.packets)]
        facts = Facts.of(picture, _halvings(picture, ends[-1]))
        # The encoder keeps or drops parts that look alike together, so a flat picture may have to shrink further.
        while (pieces := _pieces_within(picture, facts, packed_profile, ends)) is None:
            facts = Facts.of(picture, facts.halvings + 1)
        if facts.halvings:
            note = f"Shrunk to {facts.coding.width:,} × {facts.coding.height:,} pixels on the way, to suit the budget."
            picture = Picture(picture, (*picture.notes, note), picture.icc_profile)
        return self._finish(picture, pieces, plan, is_lossless=False)

    def fewest_packets(self) -> int:
        bounds = self._size_bounds(b"")
        protection = Equal(self._loss) if self._equal else Doubled(self._loss)
        fewest = total_sent(plan_for(protection, bounds.first_layer, bounds).bands)
        while smaller := self.lossless(fewest - 1):  # of a few pixels
            fewest = smaller.sending.packet_count
        return fewest

    def _lossless_protections(self, packets: int, bounds: SizeBounds) -> Sequence[Protection]:
        """The best first."""
        if self._equal:
            return [Equal(self._loss)]
        if packets <= _FEW_LAYERS * bounds.first_layer:
            return [Doubled(self._loss)]
        return [Fading(self._loss, favoured) for favoured in _FAVOURED_IF_LOSSLESS]

    def _lossy_plan(self, budget: int, packed_profile: bytes) -> LayerPlan | None:
        bounds = self._size_bounds(packed_profile)
        if self._equal:
            return largest_plan(Equal(self._loss), budget, bounds)
        fading = largest_plan(Fading(self._loss, _FAVOURED), budget, bounds)
        doubled = largest_plan(Doubled(self._loss), budget, bounds._replace(source=_FEW_LAYERS * bounds.first_layer))
        return max(filter(None, [fading, doubled]), key=lambda plan: plan.packets, default=None)

    def _size_bounds(self, packed_profile: bytes) -> SizeBounds:
        facts = Facts.of(self._picture)
        empty = facts.coding.empty_layer_bytes
        return SizeBounds(
            first_layer=self._packets_for(opening_bytes(facts, packed_profile) + empty + _FIRST_LAYER_BYTES),
            further_layer=self._packets_for(2 * empty + _LAYER_BYTES),
            source=min(MAX_SOURCE_PACKETS, MAX_SOURCE_BYTES // self._payload),
        )

    def _packets_for(self, size: int) -> int:
        return -(-size // self._payload)

    def _finish(self, picture: Picture, pieces: list[bytes], plan: LayerPlan, is_lossless: bool) -> BudgetedPicture:
        sending = Sending(LAYERED, self._packet_size, join_pieces(pieces, plan.packets, self._payload), plan.bands)
        return BudgetedPicture(sending, picture, is_lossless, len(pieces) - OPENING_PIECES)


def _pieces_within(picture: Picture, facts: Facts, packed_profile: bytes, ends: list[int]) -> list[bytes] | None:
    """Pieces whose first and last layers end in time, or None. The encoder's own count may be off by some bytes."""
    for margin in _SAFETY_MARGINS:
        pieces = to_pieces(picture, facts, packed_profile, [end - margin for end in ends])
        reached = _layer_ends(pieces)
        if reached[0] <= ends[0] and reached[-1] <= ends[-1]:
            return pieces
    return None


def _layer_ends(pieces: list[bytes]) -> list[int]:
    """In bytes of the source."""
    return [joined_bytes(pieces[: index + 1]) for index in range(OPENING_PIECES, len(pieces))]


def _rough_lossless_size(picture: np.ndarray, give_up_above: float) -> int | None:
    """From blocks of the picture, each compressed by itself. For a photograph on a small budget the first one tells."""
    corners = [(top, left) for top in range(0, picture.shape[0], _BLOCK) for left in range(0, picture.shape[1], _BLOCK)]
    size = 0
    for count, index in enumerate(scattered(len(corners)), 1):
        top, left = corners[index]
        block = picture[top : top + _BLOCK, left : left + _BLOCK]
        size += len(jpeg2000.compress(block, Facts.of(block, lossless=True).coding, []).layers[0])
        # Apart, blocks take a little more than together, and each has a coarsest level of its own.
        if 0.8 * size - 1000 * count > give_up_above:
            return None
    return size


def _halvings(picture: np.ndarray, size: int) -> int:
    """How often both sides can be halved without losing any detail that `size` bytes could hold."""
    pixels, halvings = picture.shape[0] * picture.shape[1], 0
    while pixels > _LARGE_PIXELS and pixels / 4 >= _PIXELS_PER_BYTE * size:
        pixels //= 4
        halvings += 1
    return halvings


def _in_srgb(picture: Picture, profile: bytes) -> Picture:
    pixels = pixels_in_srgb(with_channel_axis(to_8_bits(picture)), profile).reshape(picture.shape)
    if picture.dtype == np.uint16:
        pixels = pixels * np.uint16(257)
    return Picture(pixels, (*picture.notes, "Converted to sRGB, as the budget has no room for the colour profile."))
