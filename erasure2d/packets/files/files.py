"""Any bytes as packets, to arrive as they are."""

from collections.abc import Iterator

from erasure2d.pictures.picture import MAX_FILE_BYTES
from erasure2d.pictures.varints import varint
from erasure2d.pipeline.limits import TooLargeError

from .header import FILE, MAX_SOURCE_PACKETS, grid_of, payload_bytes
from .pieces import join_pieces, joined_bytes
from .repair import equal_bands, total_sent
from .sending import DEFAULT_PACKET_SIZE, DEFAULT_PLANNED_LOSS, Sending, checked_size_and_loss


def file_packets(
    data: bytes,
    packet_size: int = DEFAULT_PACKET_SIZE,
    planned_loss: float = DEFAULT_PLANNED_LOSS,
    round_number: int = 0,
) -> Iterator[bytes]:
    """The packets of a file, with just enough repair for a network that loses `planned_loss` of them.

    The file's name does not travel. All that is in it does, such as where a photograph was taken.

    Parameters
    ----------
    data : bytes
        The file's content, up to 200 MB.
    packet_size : int
        The bytes of every packet, from 48 to 65,000. Header and checksum take 20 of them.
    planned_loss : float
        From 0 to 0.9. At this random loss, at least 99 transmissions in 100 are complete.
    round_number : int
        A later round has as many packets, all of them new repair packets for the same `Receiver`.

    Returns
    -------
    iterator of bytes
        The packets, in sending order.

    Raises
    ------
    TooLargeError
        If the file is too large, or needs more than 262,144 packets of this size.
    ValueError, TypeError
        If an argument is out of range, or of another type.

    Examples
    --------
    >>> len(list(file_packets(bytes(100_000))))
    122
    """
    return prepare_file(data, packet_size, planned_loss).packets(round_number)


def prepare_file(data: bytes, packet_size: int, planned_loss: float) -> Sending:
    packet_size, planned_loss = checked_size_and_loss(packet_size, planned_loss)
    if not isinstance(data, bytes):
        try:
            data = memoryview(data).tobytes()
        except TypeError:
            raise TypeError(f"data must be bytes, such as path.read_bytes(); got {type(data).__name__}") from None
    check_file_size(len(data))
    size, payload = joined_bytes([data]), payload_bytes(packet_size)
    packets = -(-size // payload)
    if packets > MAX_SOURCE_PACKETS:
        larger = -(-size // MAX_SOURCE_PACKETS) + packet_size - payload
        raise TooLargeError(
            f"A file may fill up to {MAX_SOURCE_PACKETS:,} packets, not {packets:,}. "
            f"A packet size of {larger:,} bytes would do."
        )
    bands = equal_bands(grid_of(FILE, packets), planned_loss)
    return Sending(FILE, packet_size, join_pieces([data], packets, payload), bands)


def packets_for_file(file_bytes: int, packet_size: int, planned_loss: float) -> int:
    """How many `file_packets` would give."""
    size = len(varint(file_bytes)) + file_bytes
    packets = -(-size // payload_bytes(packet_size))
    return total_sent(equal_bands(grid_of(FILE, packets), planned_loss))


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise TooLargeError(f"The file has more than the limit of {MAX_FILE_BYTES // 2**20} MB.")
