"""The 2D convolution v = G u over packets."""

from typing import Any, NamedTuple

import numpy as np

from codec.algebra.fields import Field
from codec.kernels.arithmetic import sum_packets
from codec.kernels.jit import compiled
from codec.kernels.routines import call, copy_bytes
from codec.kernels.simd import GROUP, RUNS
from codec.kernels.tables import Summer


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
    return Taps(starts, down.copy(), across.copy(), source.copy(), coefficients[down, across, component, source])


class _Groups(NamedTuple):
    """What `sum_group` needs to make one component of GROUP neighbouring cells, for each component."""

    counts: np.ndarray  # (n, len(RUNS)); all 0 for a component that is not worth it
    first_source: np.ndarray
    first_factor: np.ndarray
    sources: np.ndarray  # (count, 3): down, across and component, counted back from the first cell
    maps: np.ndarray  # (factors, bytes)


class Encoder:
    """For one generator (mu1+1, mu2+1, n, k)."""

    def __init__(self, field: Field, coefficients: np.ndarray) -> None:
        self._field, self._coefficients, self.taps = field, coefficients, list_taps(coefficients)
        self._latest: tuple[tuple[int, int], Any] = ((0, 0), None)

    def encode(self, message: np.ndarray) -> np.ndarray:
        """Checked symbols (R, C, k, lanes) -> (R+mu1, C+mu2, n, lanes)."""
        (rows, columns, k, lanes), (height, width, n, _) = message.shape, self._coefficients.shape
        field, taps, grid = self._field, self.taps, (rows + height - 1, columns + width - 1, n)
        if not field.is_compiled:
            return _encode_objects(field, taps, message, grid)
        word, size = np.empty((*grid, lanes), message.dtype), lanes * message.itemsize
        summer, sum_group, groups, offsets, group_offsets = self._prepare(columns, size)
        room = np.empty_like(offsets)
        _encode(
            summer,
            sum_group,
            taps,
            groups,
            (offsets, group_offsets, room),
            np.empty_like(taps.factors),
            (message.ctypes.data, rows, columns, k),
            (word.ctypes.data, *grid),
            size,
        )
        return word

    def _prepare(self, columns: int, size: int) -> tuple[Summer, int, _Groups, np.ndarray, np.ndarray]:
        """The routines, and the distances in bytes from a cell to its sources. The latest answer is kept."""
        key, prepared = self._latest
        if key != (columns, size):
            compiled, taps, k = self._field.compiled, self.taps, self._coefficients.shape[3]
            groups, steps = _list_groups(compiled.maps, self._coefficients), np.array([-columns * k, -k, 1]) * size
            offsets = np.column_stack([taps.down, taps.across, taps.source]) @ steps
            prepared = compiled.summer(size), compiled.group_routine(size), groups, offsets, groups.sources @ steps
            self._latest = (columns, size), prepared
        return prepared

    def __reduce__(self) -> tuple[Any, ...]:
        return Encoder, (self._field, self._coefficients)  # the addresses of routines hold in this process alone


def _list_groups(maps: np.ndarray, coefficients: np.ndarray) -> _Groups:
    # [down, x, component, source, cell]: that cell's factor for the source x - GROUP + 1 columns before the first.
    padded = np.pad(coefficients, ((0, 0), (GROUP - 1, GROUP - 1), (0, 0), (0, 0)))
    by_cell = np.lib.stride_tricks.sliding_window_view(padded, GROUP, axis=1)
    cells, (firsts, stops) = np.arange(GROUP), np.transpose(RUNS)
    in_run = (firsts[:, None] <= cells) & (cells < stops[:, None])
    counts, sources, factors = [], [], []
    for own in np.moveaxis(by_cell, 2, 0):
        is_used = own.any(axis=-1)
        is_used &= np.count_nonzero(own) >= 1.5 * np.count_nonzero(is_used)  # or the cells share too few sources
        covers = ((own[is_used][:, None] == 0) | in_run).all(axis=-1)
        runs = np.where(covers, stops - firsts, GROUP + 1).argmin(axis=1)  # the shortest that covers each source
        order = np.argsort(runs, kind="stable")
        counts.append(np.bincount(runs, minlength=len(RUNS)))
        sources.append(np.argwhere(is_used)[order] - (0, GROUP - 1, 0))
        factors.append(own[is_used][order][in_run[runs[order]]])
    first_source, first_factor = (np.cumsum([0, *map(len, each)]) for each in (sources, factors))
    chosen = (
        maps[np.concatenate(factors)] if maps.ndim == 2 else np.empty((0, 0), np.uint8)
    )  # the portable path has none
    return _Groups(np.array(counts), first_source, first_factor, np.concatenate(sources), chosen)


def _encode_objects(field: Field, taps: Taps, message: np.ndarray, grid: tuple[int, int, int]) -> np.ndarray:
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
) -> None:
    (message, rows, columns, k), (word, word_rows, word_columns, n) = message_at, word_at
    mu1, mu2, (offsets, group_offsets, edge_offsets) = word_rows - rows, word_columns - columns, all_offsets
    for i in range(word_rows):
        for component in range(n):
            first, last = taps.starts[component], taps.starts[component + 1]
            has_groups = sum_group != 0 and groups.first_source[component] < groups.first_source[component + 1]
            maps = groups.maps.ctypes.data + groups.first_factor[component] * groups.maps.shape[1]
            sources = group_offsets.ctypes.data + 8 * groups.first_source[component]
            counts = groups.counts.ctypes.data + 8 * component * groups.counts.shape[1]
            j = 0
            while j < word_columns:
                origin = message + (i * columns + j) * k * size
                target = word + ((i * word_columns + j) * n + component) * size
                if has_groups and mu1 <= i < rows and mu2 <= j <= columns - GROUP:
                    call(sum_group, (maps, target, n * size, origin, sources, counts, size))
                    j += GROUP
                    continue
                count = 0
                for tap in range(first, last):  # some may reach outside the message
                    edge_offsets[count], edge_factors[count] = offsets[tap], taps.factors[tap]
                    count += (0 <= i - taps.down[tap] < rows) & (0 <= j - taps.across[tap] < columns)
                if count == 1 and edge_factors[0] == 1:
                    copy_bytes(target, origin + edge_offsets[0], size)
                else:
                    sum_packets(summer, target, origin, edge_offsets, edge_factors.ctypes.data, count, size)
                j += 1
