"""The 2D convolution v = G u over packets."""

from typing import Any, NamedTuple

import numpy as np

from codec.algebra.fields import Field
from codec.kernels.arithmetic import sum_packets
from codec.kernels.jit import compiled
from codec.kernels.routines import call, copy_bytes
from codec.kernels.simd import GROUP, RUNS
from codec.kernels.steps import TERM_WORK, in_steps
from codec.kernels.tables import Summer

_MIN_SHARING = 1.5  # a group pays only if its cells use each source this often, on average


class Taps(NamedTuple):
    """The nonzero coefficients of a generator. Those of component c are starts[c] to starts[c + 1]."""

    starts: np.ndarray
    down: np.ndarray  # power of z1
    across: np.ndarray  # power of z2
    source: np.ndarray  # component of the message
    factors: np.ndarray


def list_taps(coefficients: np.ndarray) -> Taps:
    """The taps of a generator of shape (mu1+1, mu2+1, n, k)."""
    component, down, across, source = np.nonzero(coefficients.transpose(2, 0, 1, 3))
    starts = np.searchsorted(component, np.arange(coefficients.shape[2] + 1))
    factors = coefficients[down, across, component, source]
    return Taps(starts, down.copy(), across.copy(), source.copy(), factors)


class _Groups(NamedTuple):
    """What `sum_group` needs to make one component of GROUP neighbouring cells, for each component."""

    counts: np.ndarray  # (n, len(RUNS)); all 0 for a component that is not worth it
    first_source: np.ndarray
    first_factor: np.ndarray
    sources: np.ndarray  # (count, 3): down, across and component, counted back from the first cell
    maps: np.ndarray  # (factors, bytes)


class _Prepared(NamedTuple):
    """What depends on a message's width and on the size of its packets."""

    summer: Summer
    sum_group: int  # the address of that routine, or 0
    groups: _Groups
    offsets: np.ndarray  # for each tap: the distance in bytes from a cell to its source
    group_offsets: np.ndarray  # the same for groups.sources


class Encoder:
    """For one generator (mu1+1, mu2+1, n, k)."""

    def __init__(self, field: Field, coefficients: np.ndarray) -> None:
        self._field = field
        self._coefficients = coefficients
        self.taps = list_taps(coefficients)
        self._latest: tuple[tuple[int, int], Any] = ((0, 0), None)

    def encode(self, message: np.ndarray) -> np.ndarray:
        """Checked symbols (R, C, k, lanes) -> (R+mu1, C+mu2, n, lanes)."""
        rows, columns, k, lanes = message.shape
        height, width, n, _ = self._coefficients.shape
        grid = (rows + height - 1, columns + width - 1, n)
        if not self._field.is_compiled:
            return _encode_objects(self._field, self.taps, message, grid)
        word = np.empty((*grid, lanes), message.dtype)
        size = lanes * message.itemsize
        prepared = self._prepare(columns, size)
        edge_offsets = np.empty_like(prepared.offsets)
        row_work = grid[1] * len(self.taps.factors) * (size + TERM_WORK)
        for step in in_steps(grid[0], row_work):
            _encode(
                summer=prepared.summer,
                sum_group=prepared.sum_group,
                taps=self.taps,
                groups=prepared.groups,
                all_offsets=(prepared.offsets, prepared.group_offsets, edge_offsets),
                edge_factors=np.empty_like(self.taps.factors),
                message_at=(message.ctypes.data, rows, columns, k),
                word_at=(word.ctypes.data, *grid),
                size=size,
                step=step,
            )
        return word

    def _prepare(self, columns: int, size: int) -> _Prepared:
        """For `columns` cells in a row, and packets of `size` bytes. The latest answer is kept."""
        key, prepared = self._latest
        if key != (columns, size):
            compiled = self._field.compiled
            k = self._coefficients.shape[3]
            groups = _list_groups(compiled.maps, self._coefficients)
            steps = np.array([-columns * k, -k, 1]) * size  # bytes: a row up, a column left, a component on
            prepared = _Prepared(
                summer=compiled.summer(size),
                sum_group=compiled.group_routine(size),
                groups=groups,
                offsets=np.column_stack([self.taps.down, self.taps.across, self.taps.source]) @ steps,
                group_offsets=groups.sources @ steps,
            )
            self._latest = (columns, size), prepared
        return prepared

    def __reduce__(self) -> tuple[Any, ...]:
        return Encoder, (self._field, self._coefficients)  # the addresses of routines hold in this process alone


def _list_groups(maps: np.ndarray, coefficients: np.ndarray) -> _Groups:
    """Neighbouring cells share most of their sources. List those, so that each is loaded once for GROUP cells."""
    # [down, x, component, source, cell]: that cell's factor for the source x - GROUP + 1 columns before the first.
    padded = np.pad(coefficients, ((0, 0), (GROUP - 1, GROUP - 1), (0, 0), (0, 0)))
    by_cell = np.lib.stride_tricks.sliding_window_view(padded, GROUP, axis=1)
    cells = np.arange(GROUP)
    firsts, stops = np.transpose(RUNS)
    in_run = (firsts[:, None] <= cells) & (cells < stops[:, None])
    counts, sources, factors = [], [], []
    for own in np.moveaxis(by_cell, 2, 0):
        is_used = own.any(axis=-1)
        if np.count_nonzero(own) < _MIN_SHARING * np.count_nonzero(is_used):
            is_used[:] = False
        covers = ((own[is_used][:, None] == 0) | in_run).all(axis=-1)
        runs = np.where(covers, stops - firsts, GROUP + 1).argmin(axis=1)  # the shortest that covers each source
        order = np.argsort(runs, kind="stable")
        counts.append(np.bincount(runs, minlength=len(RUNS)))
        sources.append(np.argwhere(is_used)[order] - (0, GROUP - 1, 0))
        factors.append(own[is_used][order][in_run[runs[order]]])
    has_maps = maps.ndim == 2  # the portable path has none
    return _Groups(
        counts=np.array(counts),
        first_source=np.cumsum([0, *map(len, sources)]),
        first_factor=np.cumsum([0, *map(len, factors)]),
        sources=np.concatenate(sources),
        maps=maps[np.concatenate(factors)] if has_maps else np.empty((0, 0), np.uint8),
    )


def _encode_objects(field: Field, taps: Taps, message: np.ndarray, grid: tuple[int, int, int]) -> np.ndarray:
    """The plain convolution, one tap at a time, for fields too large for tables."""
    rows, columns, _, lanes = message.shape
    word = field.zeros(*grid, lanes)
    for component in range(grid[2]):
        for tap in range(taps.starts[component], taps.starts[component + 1]):
            top, left = taps.down[tap], taps.across[tap]
            term = field.multiply(taps.factors[tap], message[:, :, taps.source[tap]])
            word[top : top + rows, left : left + columns, component] ^= term
    return word


@compiled
def _encode(
    summer: Summer,
    sum_group: int,
    taps: Taps,
    groups: _Groups,
    all_offsets: tuple[np.ndarray, np.ndarray, np.ndarray],
    edge_factors: np.ndarray,
    message_at: tuple[int, int, int, int],
    word_at: tuple[int, int, int, int],
    size: int,
    step: tuple[int, int],
) -> None:
    """The convolution of `_encode_objects`, on packets of `size` bytes. The message and the word are addresses.

    It makes the rows of the word from the start of `step` to its stop.
    """
    message, rows, columns, k = message_at
    word, word_rows, word_columns, n = word_at
    offsets, group_offsets, edge_offsets = all_offsets
    mu1, mu2 = word_rows - rows, word_columns - columns
    start, stop = step
    for i in range(start, stop):
        for component in range(n):
            first, last = taps.starts[component], taps.starts[component + 1]
            has_groups = sum_group != 0 and groups.first_source[component] < groups.first_source[component + 1]
            # The addresses of this component's entries. An int64 takes 8 bytes.
            maps = groups.maps.ctypes.data + groups.first_factor[component] * groups.maps.shape[1]
            sources = group_offsets.ctypes.data + 8 * groups.first_source[component]
            counts = groups.counts.ctypes.data + 8 * component * groups.counts.shape[1]
            j = 0
            while j < word_columns:
                origin = message + (i * columns + j) * k * size
                target = word + ((i * word_columns + j) * n + component) * size
                # Away from the edges every tap meets the message, and GROUP cells are made at once.
                if has_groups and mu1 <= i < rows and mu2 <= j <= columns - GROUP:
                    call(sum_group, (maps, target, n * size, origin, sources, counts, size))
                    j += GROUP
                    continue
                # A tap may reach outside the message. To spare a branch it is written anyway, and not counted.
                count = 0
                for tap in range(first, last):
                    edge_offsets[count] = offsets[tap]
                    edge_factors[count] = taps.factors[tap]
                    count += (0 <= i - taps.down[tap] < rows) & (0 <= j - taps.across[tap] < columns)
                if count == 1 and edge_factors[0] == 1:
                    copy_bytes(target, origin + edge_offsets[0], size)
                else:
                    sum_packets(summer, target, origin, edge_offsets, edge_factors.ctypes.data, count, size)
                j += 1
