"""Sorting packets to their pictures, in bounded memory."""

import functools
from collections import OrderedDict
from collections.abc import Callable

import codec

from .files.sending import whole_number
from .receiver import Receiver
from .versions import claimed_identity

DEFAULT_MEMORY = 256 * 2**20
_STRAYS_SHARE = 8  # strays get one part in so many of the memory
_FINISHED_KEPT = 50_000


class Inbox:
    """Sorts packets to the receivers of their pictures or files, which may overlap in time.

    One thread at a time may use an inbox and its receivers.

    Parameters
    ----------
    code : codec.Code, optional
        As for `Receiver`.
    memory : int
        The most bytes that unfinished pictures may hold; 256 MB by default. The picture of the latest
        packet is kept even if it is larger. Pictures of a few stray packets share an eighth of it, and
        push out only each other.
    hand_over : callable, optional
        Called with each unfinished `Receiver` that the inbox lets go to stay within `memory`.
        The one that has been silent for longest goes first.

    Raises
    ------
    TypeError, ValueError
        If an argument is of another type, or `memory` is not positive.

    Examples
    --------
    >>> from erasure2d import file_packets
    >>> inbox = Inbox()
    >>> for packet in [*file_packets(b"one"), *file_packets(b"two")]:
    ...     receiver = inbox.feed(packet)
    ...     if receiver and receiver.complete:
    ...         print(receiver.data)
    b'one'
    b'two'
    """

    def __init__(
        self,
        code: codec.Code | None = None,
        memory: int = DEFAULT_MEMORY,
        hand_over: Callable[[Receiver], object] | None = None,
    ) -> None:
        Receiver(code)  # which checks the code
        if whole_number("memory", memory) < 1:
            raise ValueError(f"memory must be a positive number of bytes, got {memory}")
        if hand_over is not None and not callable(hand_over):
            raise TypeError(f"hand_over must be a function that takes a Receiver, got {type(hand_over).__name__}")
        self._code = code
        self._hand_over = hand_over
        self._strays = _Shelf(memory // _STRAYS_SHARE)
        self._pictures = _Shelf(memory - memory // _STRAYS_SHARE)
        self._finished: OrderedDict[str, None] = OrderedDict()
        self.refusal: str | None = None  # why the latest sound packet that was unusable was so

    def __repr__(self) -> str:
        return f"<Inbox: {len(self._finished):,} finished, {len(self.unfinished):,} unfinished>"

    def feed(self, packet: bytes) -> Receiver | None:
        """Give a packet to the receiver of its picture.

        Parameters
        ----------
        packet : bytes
            Or any other buffer. Bytes after the packet's end are ignored.

        Returns
        -------
        Receiver or None
            None if the packet is of no use: damaged, foreign, past the limits, or of a finished picture.
            So a complete receiver is returned just once, and the inbox does not keep it.
        """
        if not isinstance(packet, bytes):
            packet = memoryview(packet).tobytes()
        key = claimed_identity(packet)
        if key in self._finished:
            self._finished.move_to_end(key)
            return None
        receiver = self._pictures.get(key) or self._strays.get(key) or Receiver(self._code)
        try:
            if not receiver.feed(packet):
                return None
        except ValueError as error:
            self.refusal = str(error)
            return None

        self._strays.remove(key)
        if receiver.complete:
            self._pictures.remove(key)
            self._remember(key)
        elif receiver.begun.is_stray() and not self._pictures.get(key):
            self._strays.put_last(key, receiver)
        else:
            self._pictures.put_last(key, receiver)
        self._make_room()
        return receiver

    @property
    def unfinished(self) -> list[Receiver]:
        """The receivers that it holds, for when no more packets will come. Those of stray packets are last."""
        return [*self._pictures.receivers.values(), *self._strays.receivers.values()]

    def forget(self, identity: str) -> None:
        """Drop all that is known of a picture, finished or not, so that it can arrive once more."""
        self._pictures.remove(identity)
        self._strays.remove(identity)
        self._finished.pop(identity, None)

    def _remember(self, key: str) -> None:
        self._finished[key] = None
        if len(self._finished) > _FINISHED_KEPT:
            self._finished.popitem(last=False)

    def _make_room(self) -> None:
        for shelf in (self._strays, self._pictures):
            while shelf.is_too_full():
                receiver = shelf.take_first()
                if self._hand_over:
                    self._hand_over(receiver)


class _Shelf:
    """Receivers in the order of their latest packets, and the bytes that they hold."""

    def __init__(self, limit: int) -> None:
        self.receivers: OrderedDict[str, Receiver] = OrderedDict()
        self._limit = limit
        self._weights: dict[str, int] = {}
        self._total = 0

    def get(self, key: str) -> Receiver | None:
        return self.receivers.get(key)

    def put_last(self, key: str, receiver: Receiver) -> None:
        if key not in self.receivers:
            self.receivers[key] = receiver
            receiver.begun.on_growth = functools.partial(self._weigh, key)
        self.receivers.move_to_end(key)
        self._weigh(key)

    def _weigh(self, key: str) -> None:
        if key in self.receivers:
            weight = self.receivers[key].begun.memory_bytes()
            self._total += weight - self._weights.get(key, 0)
            self._weights[key] = weight

    def remove(self, key: str) -> None:
        if self.receivers.pop(key, None):
            self._total -= self._weights.pop(key)

    def is_too_full(self) -> bool:
        return self._total > self._limit and len(self.receivers) > 1

    def take_first(self) -> Receiver:
        key, receiver = next(iter(self.receivers.items()))
        self.remove(key)
        return receiver
