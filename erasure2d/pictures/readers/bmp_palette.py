"""The pixels of a BMP with a palette. Pillow misreads grey palettes, and refuses runs that end early."""

import numpy as np

from erasure2d.pictures.picture import DamagedError

_END_OF_ROW, _END_OF_PICTURE, _JUMP = 0, 1, 2  # what may follow a zero in run-length data
_BLACK_AND_WHITE = [[0, 0, 0], [255, 255, 255]]


def unpacked(rows: np.ndarray, width: int, depth: int) -> np.ndarray:
    """uint8 (height, bytes in a row) -> indices (height, width). The leftmost pixel is in the highest bits."""
    shifts = np.arange(8 - depth, -1, -depth, dtype=np.uint8)
    indices = (rows[..., None] >> shifts) & (2**depth - 1)
    return indices.reshape(len(rows), -1)[:, :width]


def expanded_runs(data: bytes, width: int, height: int, depth: int, notes: list[str]) -> np.ndarray:
    """Run-length data of 4 or 8 bits -> indices (height, width), in the file's order of rows."""
    indices = bytearray(width * height)
    place = row = column = given = 0
    while row < height and (row < height - 1 or column < width):
        count, value = _take(data, place, 2)
        place += 2
        if count:
            run = (_indices_in(bytes([value]), depth) * count)[:count]
        elif value == _END_OF_PICTURE:
            break
        elif value == _END_OF_ROW:
            row += 1
            column = 0
            continue
        elif value == _JUMP:
            right, up = _take(data, place, 2)
            place += 2
            row += up
            column += right
            continue
        else:  # `value` pixels as they are, padded to an even number of bytes
            size = -(-value * depth // 8)
            run = _indices_in(_take(data, place, size), depth)[:value]
            place += size + size % 2
        run = run[: max(width - column, 0)]  # some writers code the padding of a row too
        start = row * width + column
        indices[start : start + len(run)] = run
        column += len(run)
        given += len(run)
    absent = width * height - given
    if absent:
        notes.append(f"The file does not give {absent:,} of its pixels; they have the first colour of its palette.")
    return np.frombuffer(indices, np.uint8).reshape(height, width)


def coloured(indices: np.ndarray, palette: np.ndarray, stays_rgb: bool) -> np.ndarray:
    """Indices (height, width) and a palette (entries, 3) -> RGB (height, width, 3), or grey (height, width).

    The palettes that grey pictures are saved with give grey: black and white, or the greys 0, 1, 2 and so on.
    """
    is_grey = palette.tolist() == _BLACK_AND_WHITE or (palette == np.arange(len(palette))[:, None]).all()
    table = np.zeros((256, 3), np.uint8)
    table[: len(palette)] = palette
    return table[:, 0][indices] if is_grey and not stays_rgb else table.take(indices, axis=0)


def _take(data: bytes, place: int, size: int) -> bytes:
    if place + size > len(data):
        raise DamagedError("its run-length data is cut off")
    return data[place : place + size]


def _indices_in(packed: bytes, depth: int) -> bytes:
    return packed if depth == 8 else bytes(half for byte in packed for half in divmod(byte, 16))
