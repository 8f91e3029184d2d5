"""From packets back to a picture or a file. A receiver sees bytes only."""

import numpy as np

import codec
from erasure2d.pipeline.limits import check_claimed_pixels
from erasure2d.wording import counted

from .budget.reception import LayeredReception
from .checksums import CHECKSUM_BYTES, is_sealed
from .files.file_reception import FileReception
from .files.header import FILE, LAYERED
from .raw.header import HEADER_BYTES, Header
from .raw.reception import PixelReception
from .reception import Content, Reception
from .versions import newer_version, read_header

FAILED_CHECKSUM = "what arrived does not have the sender's checksum, so a packet was altered and sealed again"


class Receiver:
    """Puts together the picture or file of the first sound packet that it is fed.

    It reads the packets of `to_packets`, `progressive_packets` and `file_packets`. They are solved when
    a result is asked for. One thread at a time may use a receiver.

    Parameters
    ----------
    code : codec.Code, optional
        The sender's code. It is needed only for raw pixels whose header cannot name it.

    Raises
    ------
    TypeError
        If `code` is not a code.

    Examples
    --------
    >>> from erasure2d import sample_picture, to_packets
    >>> receiver = Receiver()
    >>> all(receiver.feed(packet) for number, packet in enumerate(to_packets(sample_picture())) if number % 3)
    True
    >>> receiver.complete, receiver.restored.shape
    (True, (512, 512, 3))
    """

    def __init__(self, code: codec.Code | None = None) -> None:
        if code is not None and not isinstance(code, codec.Code):
            raise TypeError(f"code must be a codec.Code, got {type(code).__name__}")
        self._code = code
        self._reception: Reception | None = None
        self._has_begun_again = False

    def __repr__(self) -> str:
        reception = self._reception
        if reception is None:
            return "<Receiver: no packet yet>"
        reception.solve()
        if reception.is_forged:
            state = "fails its checksum"
        elif reception.needed:
            state = f"needs at least {reception.needed:,} more"
        else:
            state = "complete"
        return f"<Receiver of {reception.identity}: {counted(reception.received, 'packet')}, {state}>"

    def feed(self, packet: bytes) -> bool:
        """Take a packet, in any order. If the picture has failed its checksum, its next packet starts it afresh.

        It starts afresh once more when the next sending begins, as the rest of the failed one may be wrong too.

        Parameters
        ----------
        packet : bytes
            Or any other buffer. Bytes after the packet's end, such as a radio's padding, are ignored.

        Returns
        -------
        bool
            False if it is damaged or another picture's. A repeat is True.

        Raises
        ------
        ValueError
            Only until a picture is begun, for a sound packet that cannot be used: a size past the limits,
            a code that is not given, or a newer format. The receiver stays usable.
        """
        if not isinstance(packet, bytes):
            packet = memoryview(packet).tobytes()
        reception = self._reception or _begin(packet, self._code)
        if reception is None:
            return False
        packet = packet[: reception.packet_bytes]
        if len(packet) < reception.packet_bytes or not is_sealed(packet) or not reception.take(packet):
            return False
        if reception.is_forged or (reception.begins_next_sending(packet) and not reception.is_complete()):
            reception = _begin_again(reception, packet, self._code)  # nobody can tell which packet was wrong
            self._has_begun_again = True
        self._reception = reception
        return True

    @property
    def complete(self) -> bool:
        """Whether all that the sender sent is back, with its checksum. It is cheap to ask after every packet."""
        return self._reception is not None and self._reception.is_complete()

    @property
    def exact(self) -> bool:
        """Whether it is complete, and is the sender's picture or file bit for bit. A compressed picture never is."""
        return self._reception is not None and self._reception.is_exact()

    @property
    def restored(self) -> np.ndarray:
        """The best picture so far, at full size. Raises ValueError until there is one.

        Of raw pixels, those that the packets do not determine are 0. A picture on a budget has no holes,
        and is a `Picture` with its colour profile. A file is read as by `load_picture`, once it is complete.
        """
        return self._solved().picture()

    @property
    def missing_pixels(self) -> np.ndarray:
        """bool (height, width): the holes in `restored`. Raises ValueError when that does."""
        return self._solved().missing_pixels()

    @property
    def data(self) -> bytes:
        """The bytes of a file. Raises ValueError until it is complete, and for packets of a picture."""
        return self._solved().data()

    @property
    def packets_needed(self) -> int:
        """No fewer further packets can complete it. Raises ValueError before the first packet."""
        return self._solved().needed

    @property
    def identity(self) -> str:
        """Twelve hexadecimal digits, the same from any packet of one picture. Raises ValueError before the first."""
        return self.begun.identity

    @property
    def layer_count(self) -> int:
        """The layers in `restored`, for a picture on a budget; else 0. A lossless file counts as one."""
        return self._solved().layer_count() if self._reception else 0

    @property
    def is_spoilt(self) -> bool:
        """Whether it holds only packets of a sending that has failed its checksum."""
        return self.begun.failure is not None

    @property
    def was_spoilt(self) -> bool:
        """Whether any sending has failed its checksum, even if a later one has made up for it."""
        return self._has_begun_again or self.is_spoilt

    def is_file(self) -> bool:
        return self._solved().is_file()

    def usable_parts(self) -> int:
        return self._solved().usable_parts()

    def content(self) -> Content:
        return self._solved().content()

    def verdict(self) -> str:
        return self._solved().verdict()

    @property
    def begun(self) -> Reception:
        """The picture on its way in, as of its last solve. Raises ValueError before the first packet."""
        if self._reception is None:
            raise ValueError("no sound packet has arrived yet, so nothing is known of the picture")
        return self._reception

    def _solved(self) -> Reception:
        reception = self.begun
        reception.solve()
        if reception.is_forged:
            raise ValueError(FAILED_CHECKSUM)
        return reception


def _begin_again(failed: Reception, packet: bytes, given: codec.Code | None) -> Reception:
    fresh = _begin(packet, given)
    assert fresh is not None  # as `failed` took this packet
    fresh.on_growth = failed.on_growth
    fresh.failure = None if failed.begins_next_sending(packet) else failed.failure
    fresh.take(packet)
    return fresh


def _begin(packet: bytes, given: codec.Code | None) -> Reception | None:
    """Begin the reception that suits a packet, or return None if the packet is not sound."""
    header = read_header(packet)
    if header:
        packet = packet[: header.packet_bytes]
    if len(packet) <= HEADER_BYTES + CHECKSUM_BYTES or not is_sealed(packet):
        return None
    if version := newer_version(packet):
        raise ValueError(f"these packets are of version {version}; a newer erasure2d may read them")
    if isinstance(header, Header):
        check_claimed_pixels(header.height, header.width)
    if header is None or len(packet) != header.packet_bytes:
        return None
    if isinstance(header, Header):
        return PixelReception(header, given)
    if header.kind == FILE:
        return FileReception(header)
    if header.kind == LAYERED:
        return LayeredReception(header)
    raise ValueError("these packets hold something that this release does not know; a newer erasure2d may read them")
