"""The result of `transmit`: the picture before and after repair, and the figures."""

from dataclasses import dataclass, field

import numpy as np
from PIL import Image

import codec
from erasure2d.lazy import lazy_property
from erasure2d.pictures.figure import Panel, figure
from erasure2d.pictures.picture import Picture
from erasure2d.pictures.screen import Screen

from . import notebook, summary
from .delays import timeline
from .layout import Layout

_BAND_SAMPLES = 2**20  # so many samples are compared at once


@dataclass(frozen=True, eq=False)
class PacketGrid:
    """A transmission packet by packet. The arrays of tiles are in the picture's order."""

    layout: Layout
    lost: np.ndarray  # bool word_grid, in sending order
    plan: codec.Plan

    @property
    def tile_steps(self) -> np.ndarray:
        """The step that restored each tile, or ARRIVED, or LOST."""
        return self.layout.message_tiles(self.plan.message_step)

    @property
    def lost_tiles(self) -> np.ndarray:
        return self.layout.carried_tiles(self.lost)

    @property
    def missing_tiles(self) -> np.ndarray:
        return self.tile_steps == codec.LOST


@dataclass(frozen=True, eq=False)
class Transmission:
    """What became of one picture. `transmit` makes it.

    The three pictures have the shape and dtype of the one that was sent, and their holes are 0.

    Attributes
    ----------
    original : array, (height, width) or (height, width, channels)
        A copy of the picture that was sent.
    damaged : array
        The picture before repair.
    restored : array
        The picture after repair. Every pixel outside `missing_pixels` is right: none is guessed.
    exact : bool
        Whether every pixel was restored.
    lost_pixels, missing_pixels : bool array, (height, width)
        True in the holes of `damaged`, and in those of `restored`.
    packets_sent, packets_lost : int
        Tiles and repair packets together.
    picture_packets : dict of str to int
        The number of tiles with each fate.
    tile : int
        The side of a tile, in pixels.
    true_rate : float
        Bits of picture for each bit sent.
    delays : int array, (tile rows, tile columns)
        How long each hole stayed open, in packets.
    decode_seconds : float
        The time that decoding took, with planning and without compiling.
    plan : codec.Plan
        The decoder's steps. Its arrays are in the code's order, which interleaving shuffles.
    """

    original: np.ndarray = field(repr=False)
    restored: np.ndarray = field(repr=False)
    exact: bool
    plan: codec.Plan = field(repr=False)
    decode_seconds: float
    grid: PacketGrid = field(repr=False)
    icc_profile: bytes | None = field(repr=False)
    settings: str = field(repr=False)  # the code, the tiles, the losses and the decoder, in words
    notes: tuple[str, ...] = field(repr=False)  # what was changed when the picture was read

    @classmethod
    def of(cls, sent: Picture, restored: np.ndarray, grid: PacketGrid, seconds: float, settings: str) -> "Transmission":
        """Compare the restored picture with the one that was sent, and keep both."""
        original = np.asarray(sent)
        exact = bool(grid.layout.message_tiles(grid.plan.known).all()) and np.array_equal(restored, original)
        return cls(original, restored, exact, grid.plan, seconds, grid, sent.icc_profile, settings, sent.notes)

    def _repr_html_(self) -> str:
        """A notebook calls this to show the three pictures and the verdict."""
        return notebook.as_html(self._panels(), summary.verdict(self) + summary.changes(self.notes))

    def figure(self) -> Image.Image:
        """The original, the damaged and the restored picture side by side, for a slide or a report.

        Returns
        -------
        PIL.Image.Image
            In RGB, 1,600 pixels wide, with titles, stripes on the holes, the verdict and the settings.

        Examples
        --------
        >>> import channel, erasure2d
        >>> erasure2d.transmit(erasure2d.sample_picture(), channel.RandomLoss(0.3)).figure().width
        1600
        """
        return figure(self._panels(for_figure=True), summary.verdict(self) + summary.changes(self.notes), self.settings)

    def _panels(self, for_figure: bool = False) -> list[Panel]:
        screen = Screen(self.original.shape, for_figure)
        before, after = screen.pixels(self.original), screen.pixels(self.restored)
        missing = screen.holes(self.grid.missing_tiles, self.tile)
        after = np.where(missing[..., None], before, after)  # Black under the stripes would darken their neighbours.
        return [
            Panel("Original", before, self.icc_profile),
            Panel("Damaged", before, self.icc_profile, screen.holes(self.grid.lost_tiles, self.tile)),
            Panel("Restored", after, self.icc_profile, missing),
        ]

    @lazy_property
    def damaged(self) -> np.ndarray:
        """The picture before repair: like `original`, but 0 at `lost_pixels`.

        A code that is not systematic sends no tile as it is. This is then the picture sent unprotected
        through the same losses.
        """
        return without_pixels(self.original, self.lost_pixels)

    @lazy_property
    def delays(self) -> np.ndarray:
        """The packets that were sent after each tile's own place, until the received data determined it.

        This is computed on first use, and is the same for every method of decoding.

        Returns
        -------
        int array, (tile rows, tile columns)
            0 if the tile arrived or was determined sooner, and -1 if it never was.

        Raises
        ------
        TooLargeError
            If finding the delays would take too long or too much memory.
        """
        return timeline(self.grid.layout, self.grid.lost).delays

    @property
    def lost_pixels(self) -> np.ndarray:
        """bool (height, width): the holes in `damaged`."""
        return self.grid.layout.pixel_mask(self.grid.lost_tiles)

    @property
    def missing_pixels(self) -> np.ndarray:
        """bool (height, width): the holes in `restored`."""
        return self.grid.layout.pixel_mask(self.grid.missing_tiles)

    @property
    def tile(self) -> int:
        """The side of a tile in pixels, as given to `transmit` or chosen by it."""
        return self.grid.layout.tile

    @property
    def true_rate(self) -> float:
        """Bits of picture for each bit sent, tail and padding counted."""
        return self.grid.layout.true_rate

    @property
    def packets_sent(self) -> int:
        """Tiles and repair packets together, those of the tail included."""
        return self.grid.layout.packet_count

    @property
    def packets_lost(self) -> int:
        """The number of packets that were sent and did not arrive."""
        return int(self.grid.lost.sum())

    @lazy_property
    def picture_packets(self) -> dict[str, int]:
        """The number of tiles with each fate. Repair packets are not counted.

        The keys are "arrived", "paper" (restored by the paper's algorithm), "exact" (restored by the
        exact solver) and "missing".
        """
        steps = self.grid.tile_steps
        stages = {stage.key: stage for decoder in codec.DECODERS.values() for stage in decoder.stages}
        fates = {"arrived": steps == codec.ARRIVED}
        for key, stage in stages.items():
            own_steps = [index for index, step in enumerate(self.plan.steps) if step.algorithm in stage.algorithms]
            fates[key] = np.isin(steps, own_steps)
        fates["missing"] = steps == codec.LOST
        return {fate: int(mask.sum()) for fate, mask in fates.items()}


def without_pixels(picture: np.ndarray, holes: np.ndarray) -> np.ndarray:
    """Return a copy of the picture that is 0 where `holes` (height, width) is True."""
    is_kept = ~holes if picture.ndim == 2 else ~holes[..., None]
    return picture * is_kept  # this is far quicker than assigning through the mask


def agree_outside(holes: np.ndarray, tile: int, first: np.ndarray, second: np.ndarray) -> bool:
    """Whether two pictures of one shape have the same pixels in every tile where `holes` is False."""
    samples_in_a_tile = min(tile, first.shape[1]) * first[0, 0].size  # in one row of its pixels
    rows_at_once = max(1, _BAND_SAMPLES // first[:tile].size)
    for row in range(0, len(holes), rows_at_once):
        band = slice(row * tile, (row + rows_at_once) * tile)
        differs = (first[band] != second[band]).reshape(-1, first[0].size)
        is_kept = np.repeat(~holes[row : row + rows_at_once], samples_in_a_tile, axis=1)[:, : first[0].size]
        if (differs & is_kept[np.arange(len(differs)) // tile]).any():
            return False
    return True
