"""The kinds of loss that sliders set. Each is declared once, and every view takes it from here."""

import hashlib
import weakref
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

import numpy as np

import channel
from erasure2d.ui.state.settings import Settings, refusing

_digests: weakref.WeakKeyDictionary[channel.Trace, str] = weakref.WeakKeyDictionary()


class Slider(NamedTuple):
    label: str
    setting: str
    format: str = "%d%%"
    help: str | None = None


class Kind(NamedTuple):
    name: str  # what a sentence calls it
    sliders: tuple[Slider, ...]  # the loss is off while its first slider is at 0
    build: Callable[[Settings, int, int], channel.Loss]  # the numbers are the rows and columns of cells
    needs_grid: bool = False  # it cannot act on packets that have no place on the picture

    def is_on(self, settings: Settings) -> bool:
        return bool(getattr(settings, self.sliders[0].setting))


def stretch(lines: int, length: int, position: int) -> tuple[int, int]:
    """Return the start and the count of a run that covers `length` percent of the lines."""
    count = round(lines * length / 100)
    if length > 0:
        count = max(count, 1)
    return placed(lines, count, position)


def placed(lines: int, count: int, position: int) -> tuple[int, int]:
    """Return the start and the count of a run of lines. At position 0 it touches one end, and at 100 the other."""
    count = min(count, lines)
    return round((lines - count) * position / 100), count


def _column_burst(chosen: Settings, rows: int, columns: int) -> channel.Loss:
    return channel.ColumnBurst(*stretch(columns, chosen.column_burst, chosen.column_position))


def _rectangle(chosen: Settings, rows: int, columns: int) -> channel.Loss:
    top, height = stretch(rows, chosen.box_size, chosen.box_y)
    left, width = stretch(columns, chosen.box_size, chosen.box_x)
    return channel.Rectangle(top, left, height, width)


def _random_bursts(chosen: Settings, rows: int, columns: int) -> channel.Loss:
    _, length = stretch(rows, chosen.bursts_length, 0)
    return channel.RandomRowBursts(chosen.bursts, length)


def _gilbert_elliott(chosen: Settings, rows: int, columns: int) -> channel.Loss:
    return channel.GilbertElliott(chosen.run_loss / 100, chosen.run_length)


# The main sliders.
RANDOM = Slider("Random loss", "loss", help="Each packet, be it a tile or a repair packet, is lost with this chance.")
BURST = Slider("Row burst length", "burst", help="An outage that loses this share of the rows of packets in one go.")
POSITION = Slider("Row burst position", "position", help="From the first packets that are sent to the last.")

# The sliders of these further losses stand in Repair's menu “More losses”.
FURTHER = [
    Kind(
        "the column burst",
        (
            Slider("Column burst: width", "column_burst", help="Columns of packets are lost from top to bottom."),
            Slider("Column burst: position", "column_position"),
        ),
        _column_burst,
        needs_grid=True,
    ),
    Kind(
        "the rectangle",
        (
            Slider("Rectangle: size", "box_size", help="A share of the picture's width and of its height."),
            Slider("Rectangle: left to right", "box_x"),
            Slider("Rectangle: top to bottom", "box_y"),
        ),
        _rectangle,
        needs_grid=True,
    ),
    Kind(
        "random bursts",
        (
            Slider("Random bursts: how many", "bursts", "%d", "Row bursts at random places. They may overlap."),
            Slider("Random bursts: length", "bursts_length"),
        ),
        _random_bursts,
    ),
    Kind(
        "Gilbert-Elliott bursts",
        (
            Slider(
                "Gilbert-Elliott bursts: mean loss",
                "run_loss",
                help="The network flips between a good state and one that loses everything.",
            ),
            Slider("Gilbert-Elliott bursts: mean packets", "run_length", "%d"),
        ),
        _gilbert_elliott,
    ),
]


def further_kinds(settings: Settings) -> list[Kind]:
    """List the further losses that are switched on."""
    return [kind for kind in FURTHER if kind.is_on(settings)]


def models(
    settings: Settings, burst: channel.RowBurst, trace: channel.Trace | None, rows: int, columns: int | None
) -> tuple[channel.Loss, ...]:
    """Build the loss models in use, except paint. Without `columns` there is no grid, and each packet is a row."""
    found: list[channel.Loss] = [channel.RandomLoss(settings.loss / 100)]
    if burst.rows:
        found.append(burst)
    for kind in further_kinds(settings):
        if columns or not kind.needs_grid:
            with refusing():
                found.append(kind.build(settings, rows, columns or 1))
    if trace:
        found.append(trace)
    return tuple(found)


def as_keys(found: Iterable[channel.Loss]) -> tuple[Hashable, ...]:
    """Make the models fit for a cache key. A digest stands for a trace, which may be large."""
    return tuple(_digest_of(model) if isinstance(model, channel.Trace) else model for model in found)


def _digest_of(trace: channel.Trace) -> str:
    digest = _digests.get(trace)
    if digest is None:
        flags = hashlib.sha256(np.packbits(trace.lost).tobytes()).hexdigest()
        digest = _digests[trace] = f"{flags} of {len(trace.lost)} from {trace.start}"
    return digest
