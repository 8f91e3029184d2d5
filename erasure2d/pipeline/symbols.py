"""A picture as a message of symbols over GF(2^N), and back: the first and the last step of `transmit`."""

import operator
from typing import Any

import numpy as np

import codec
from erasure2d.pictures.picture import Picture, as_picture, check_size

from .layout import Layout


def to_symbols(picture: Any, code: codec.Code | None = None, tile: int | None = None) -> np.ndarray:
    """Cut a picture into tiles, and each tile's bits into numbers of the code's field.

    Parameters
    ----------
    picture : uint8 or uint16 array, (height, width) or (height, width, 1 to 4 channels)
    code : codec.Code, optional
        It gives k and the N of GF(2^N). None takes `codec.default_code()`.
    tile : int, optional
        The side of a tile in pixels. None chooses by the picture's size, as `transmit` does.

    Returns
    -------
    numpy.ndarray
        The message (R, C, k, lanes) that `transmit(..., interleave=False)` encodes. The tile in row y and column x
        is `message[y, x // k, x % k]`. Whatever lies past the picture's edge is 0.

    Raises
    ------
    PictureError
        If `picture` is no such array, or has more than 80 megapixels.
    ValueError
        If `tile` is not a whole number from 1 up.
    TypeError
        If `code` is not a `codec.Code`.

    Examples
    --------
    >>> import channel, codec, erasure2d
    >>> picture, code = erasure2d.sample_picture(), codec.default_code()
    >>> message = erasure2d.to_symbols(picture, code)
    >>> word = code.encode(message)
    >>> erased = channel.RandomLoss(0.3).mask(word.shape[:3])
    >>> decoded = codec.decode(code, word, erased)
    >>> restored = erasure2d.from_symbols(decoded.message, picture.shape, code)
    >>> message.shape, bool((restored == picture).all())
    ((64, 64, 1, 192), True)
    """
    pixels = as_picture(picture)
    return Layout.of(pixels, code, tile, interleave=False).symbols_from(pixels)


def from_symbols(
    message: Any, shape: tuple[int, ...], code: codec.Code | None = None, tile: int | None = None, dtype: Any = np.uint8
) -> Picture:
    """The picture in a message: the reverse of `to_symbols`.

    Parameters
    ----------
    message : galois array or array_like of int
        (R, C, k, lanes), such as `codec.decode` gives. Tiles that stayed lost are 0 there, and so come out black.
        So does each tile with a masked place, in a NumPy masked array.
    shape : tuple of int
        The picture's: (height, width) or (height, width, 1 to 4 channels).
    code, tile
        The same as were given to `to_symbols`.
    dtype : numpy.uint8 or numpy.uint16
        The picture's.

    Returns
    -------
    Picture
        Of that shape and dtype, with no colour profile.

    Raises
    ------
    ValueError
        If `shape`, `dtype` or `tile` is unusable, the message's shape does not fit them, or it holds a value outside
        the field.
    TypeError
        If `code` is not a `codec.Code`, or `shape` or the message does not hold integers.

    Examples
    --------
    >>> from_symbols([[[[1, 2, 3, 4]]]], (2, 2), tile=2).tolist()
    [[1, 2], [3, 4]]
    """
    layout = Layout.of(_blank(shape, dtype), code, tile, interleave=False)
    fitting = (*layout.message_grid, layout.lanes)
    if np.shape(message) != fitting:
        raise ValueError(
            f"a {layout.dtype} picture of shape {layout.shape}, in {layout.tile} px tiles with k = {layout.code.k} and "
            f"N = {layout.code.bits}, is a message of shape {fitting}, but this one has {np.shape(message)}. "
            "Give the message and not the codeword, with the picture's own shape and dtype, and the same code and tile."
        )
    if np.ma.isMaskedArray(message):
        is_erased = np.ma.getmaskarray(message).any(axis=-1)
        message = message.data.copy()
        message[is_erased] = 0
    return Picture(layout.picture_from(layout.code.gf.symbols(message, "message")))


def _blank(shape: Any, dtype: Any) -> np.ndarray:
    """Check a shape and a dtype, and return a black picture of them that takes no memory."""
    wanted = "shape must be (height, width) or (height, width, 1 to 4 channels)"
    try:
        sizes = tuple(map(operator.index, shape))
    except TypeError:
        raise TypeError(f"{wanted}, got {shape!r:.60}") from None
    if len(sizes) not in (2, 3) or min(sizes) < 1 or max(sizes[2:], default=1) > 4:
        raise ValueError(f"{wanted}, got {sizes}")
    if np.dtype(dtype) not in (np.uint8, np.uint16):
        raise ValueError(f"dtype must be uint8 or uint16, got {np.dtype(dtype)}")
    check_size(sizes[1], sizes[0])
    return np.broadcast_to(np.zeros((), dtype), sizes)
