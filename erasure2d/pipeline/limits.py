"""Refusing settings that would take too long or too much memory, before anything is allocated.

Estimates are for the worst loss, just at the code's threshold, so that settings that are accepted
stay accepted wherever the loss sliders go. The constants are rough fits to a two-core machine.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from codec import MAX_COMPILED_BITS, Code, symbol_dtype
from erasure2d.pictures.picture import MAX_PIXELS

from .layout import Layout

MAX_SECONDS = 30
MAX_MEMORY = 4 * 2**30


class TooLargeError(ValueError):
    """The settings would take too long or too much memory, or do not fit in a packet's header.

    It is a ValueError, and comes before the work starts. Its message names the limit, and where
    possible a setting that would do, such as a larger tile.

    Examples
    --------
    >>> import channel, erasure2d, numpy as np
    >>> try:
    ...     erasure2d.transmit(np.zeros((4000, 4000), np.uint8), channel.RandomLoss(0.1), tile=1)
    ... except TooLargeError as error:
    ...     print("would do" in str(error))
    True
    """


class Cost(NamedTuple):
    seconds: float
    memory: float  # bytes

    @property
    def is_allowed(self) -> bool:
        return self.seconds <= MAX_SECONDS and self.memory <= MAX_MEMORY


def estimate(layout: Layout) -> Cost:
    """Estimate the cost of packing, encoding and decoding one picture."""
    code = layout.code
    lanes = layout.lanes
    rows, columns, k = layout.message_grid
    symbols = rows * columns * k
    places = math.prod(layout.word_grid)
    unknown_share = 1 - k / code.n if code.systematic_components else 1
    band = unknown_share * k * _cells_spanned(layout)  # the unknowns that one equation spans
    entries = unknown_share * symbols * band  # the size of the exact solver's matrix
    terms = _taps(code) * k * places * unknown_share  # in all of the encoder's sums

    if code.bits <= MAX_COMPILED_BITS:
        packet_bytes: float = lanes * symbol_dtype(code.bits).itemsize
        seconds_per_byte = 5e-11 if packet_bytes >= 64 else 1e-9  # a short packet fills no vector register
        seconds_per_term = 2e-9 + packet_bytes * seconds_per_byte
        planning_seconds = entries * 1.5e-8 * max(1, band / 1000)
        seconds = planning_seconds + (entries + 3 * terms) * seconds_per_term
    else:
        packet_bytes = lanes * _python_integer_bytes(code)
        products = entries * (band / 4 + lanes) + 3 * terms * lanes
        seconds = products * _product_seconds(code)
    if code.bits not in (4, 8, 16):  # such symbols are packed bit by bit
        seconds += 7e-8 * layout.picture_bytes
    bytes_of_data = 4 * layout.picture_bytes + (2 * places + symbols) * packet_bytes
    memory = bytes_of_data + 100 * places + 12 * terms + 5 * entries
    return Cost(seconds + 1e-6 * places + 3e-4 * (rows + columns), memory)


def estimate_for_a_server(layout: Layout) -> Cost:
    """Add the cost of the paper's algorithms, which are slow at low rates. The server refuses nothing by this."""
    code = layout.code
    places = math.prod(layout.word_grid)
    redundancy = (code.n - code.k) / code.k
    window_steps = places * redundancy**2 * (max(code.mu1, code.mu2) + 1)
    seconds_per_step = 1.6e-7 if code.bits <= 8 else 8e-7
    tape_bytes = 12 * _taps(code) * (code.n - code.k) * code.k / code.n * places
    cost = estimate(layout)
    return Cost(cost.seconds + window_steps * seconds_per_step, cost.memory + tape_bytes)


def _taps(code: Code) -> int:
    """Count the cells that a sum takes its terms from. A sparse generator has far fewer than its memory spans."""
    return int(np.count_nonzero((code.coefficients != 0).any(axis=(2, 3))))


def _cells_spanned(layout: Layout) -> int:
    """Count the cells from the first to the last of a repair packet's sum, by rows or by columns if that is fewer."""
    rows, columns, _ = layout.message_grid
    row_by_row = layout.code.mu1 * columns + layout.code.mu2 + 1
    column_by_column = layout.code.mu2 * rows + layout.code.mu1 + 1
    return min(row_by_row, column_by_column)


def _python_integer_bytes(code: Code) -> float:
    """The memory that one number takes in a field without compiled kernels."""
    return 40 + code.bits / 7


def check_claimed_pixels(height: int, width: int) -> None:
    if height * width > MAX_PIXELS:
        raise TooLargeError(
            f"These packets claim {width:,} × {height:,} pixels, and the limit is {MAX_PIXELS // 10**6} megapixels."
        )


def check_code(code: Code) -> None:
    """Refuse a code whose line codes would take too long to derive, whatever the picture."""
    memory = max(code.mu1, code.mu2)
    stacks = min((code.n - 1) // code.k, memory + 1)
    width = stacks * code.k
    side = code.n * (width * memory / (code.n - width) + memory + 1)  # the equations for a parity check
    seconds_per_step = 1e-11 if code.bits <= MAX_COMPILED_BITS else _product_seconds(code) / 100
    seconds = stacks * side**3 * seconds_per_step
    if seconds > MAX_SECONDS:
        raise TooLargeError(
            f"Finding this code's parity checks could take about {seconds:,.0f} s, and the limit is "
            f"{MAX_SECONDS} s. With n and memory up to 8 and N up to {MAX_COMPILED_BITS}, any code will do."
        )


def _product_seconds(code: Code) -> float:
    """The time that one multiplication takes in a field without compiled kernels."""
    return 1e-6 + code.bits * 3e-8


def estimate_delays(layout: Layout) -> Cost:
    """Estimate the cost of finding the delays. Every tile counts as an unknown there, whether it arrived or not."""
    code = layout.code
    symbols = math.prod(layout.message_grid)
    places = math.prod(layout.word_grid)
    band = min(symbols, code.k * _cells_spanned(layout))
    if code.bits <= MAX_COMPILED_BITS:
        seconds_per_entry = 5e-11 if code.bits <= 8 else 1e-10
        seconds_per_row = 1e-8 + band * seconds_per_entry
        entry_bytes: float = 2
    else:
        seconds_per_row = band * _product_seconds(code) / 4
        entry_bytes = _python_integer_bytes(code)
    terms = (code.mu1 + 1) * (code.mu2 + 1) * code.k * places
    memory = 2 * symbols * (band + 64) * entry_bytes + 24 * terms + 100 * places
    return Cost((places + symbols) * band * seconds_per_row + 3e-8 * terms, memory)


def check_cost(layout: Layout) -> None:
    check_code(layout.code)
    _check(layout, estimate, "A")


def check_delay_cost(layout: Layout) -> None:
    _check(layout, estimate_delays, "The delays of a")


def _check(layout: Layout, cost_of: Callable[[Layout], Cost], subject: str) -> None:
    cost = cost_of(layout)
    if cost.is_allowed:
        return
    tile = _larger_tile_that_would_do(layout, cost_of)
    if tile is not None:
        remedy = f"A tile size of {tile} px would do."
    elif layout.code.bits > MAX_COMPILED_BITS:
        remedy = f"A field with N up to {MAX_COMPILED_BITS}, or a thumbnail of the picture, would do."
    else:
        remedy = "Use a code with less memory and a higher rate, or a smaller picture."
    raise TooLargeError(
        f"{subject} {layout.shape[1]:,} × {layout.shape[0]:,} picture in {layout.tile} px tiles could take about "
        f"{cost.seconds:,.0f} s and {cost.memory / 2**30:,.1f} GB with this code; the limits are "
        f"{MAX_SECONDS} s and {MAX_MEMORY // 2**30} GB. {remedy}"
    )


def _larger_tile_that_would_do(layout: Layout, cost_of: Callable[[Layout], Cost]) -> int | None:
    """Find the smallest power of two that is a tile within the limits, up to one tile for the whole picture."""
    for power in range(layout.tile.bit_length(), max(layout.shape[:2]).bit_length() + 1):
        larger = replace(layout, tile=2**power)
        if cost_of(larger).is_allowed and estimate(larger).is_allowed:
            return larger.tile
    return None
