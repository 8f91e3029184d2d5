"""The whole method in one function: picture, symbols, codeword, channel, decoder, picture."""

from typing import Any

import codec
from channel import Loss

from . import summary
from .steps import draw_losses, lay_out, timed_decode
from .transmission import PacketGrid, Transmission


def transmit(
    picture: Any,
    loss: Loss,
    code: codec.Code | None = None,
    method: str = "auto",
    tile: int | None = None,
    interleave: bool = True,
    seed: int = 0,
) -> Transmission:
    """Encode a picture, lose packets as `loss` says, and decode what is left.

    Parameters
    ----------
    picture : uint8 or uint16 array, (height, width) or (height, width, 1 to 4 channels)
        Such as `load_picture` or `sample_picture` gives. It is neither changed nor shrunk.
    loss : channel.Loss
        Which packets are lost, such as ``channel.RandomLoss(0.3) | channel.RowBurst(10, 4)``.
    code : codec.Code, optional
        None takes `codec.default_code()`, of rate 1/2.
    method : {"auto", "paper", "exact"}
        "paper" is Lieb and Pinto's algorithm, which repairs one row or column at a time. "exact" restores
        every tile that the received packets determine. "auto" runs the first, then the second on what is left.
    tile : int, optional
        The side of a tile in pixels. A packet holds one tile. None chooses by the picture's size.
    interleave : bool
        Whether a repair packet sums tiles that lie far apart. Longer bursts are then repaired, but holes close later.
    seed : int
        0 or more. The same seed draws the same losses.

    Returns
    -------
    Transmission
        The picture before and after repair, and the figures. Too much loss is no error: `exact` is then
        False, and `missing_pixels` marks the holes that are left.

    Raises
    ------
    PictureError
        If `picture` is no such array, or has more than 80 megapixels.
    TooLargeError
        If these settings could take more than 30 s or 4 GB.
    ValueError
        If `method` is unknown, `tile` is not a whole number from 1 up, or `seed` is negative.
    TypeError
        If `loss`, `code` or `seed` is of another type.

    Examples
    --------
    >>> import channel, erasure2d
    >>> t = transmit(erasure2d.sample_picture(), channel.RandomLoss(0.3))
    >>> t.packets_sent, t.exact
    (8720, True)
    """
    picture, layout = lay_out(picture, code, tile, interleave)
    message = layout.symbols_from(picture)  # `to_symbols` makes the same call
    codeword = layout.code.encode(message)
    del message  # it takes as much memory as the picture

    lost = draw_losses(layout, loss, seed)  # the channel sees the packets in sending order
    erased = layout.to_code_order(lost)
    codeword[erased] = 0  # so the decoder sees only what arrived

    decoded, seconds = timed_decode(layout.code, codeword, erased, method, zeros=layout.padding)
    restored = layout.picture_from(decoded.message)  # `from_symbols` makes the same call

    settings = summary.settings(layout, str(loss), method, seed)
    return Transmission.of(picture.copy(), restored, PacketGrid(layout, lost, decoded.plan), seconds, settings)
