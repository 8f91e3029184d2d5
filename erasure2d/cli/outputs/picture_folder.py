"""Every picture that arrives goes into a folder, as soon as there is something to write."""

import time
from collections import OrderedDict
from dataclasses import dataclass, field
from pathlib import Path

import codec
from erasure2d.packets.captures import CutCheck
from erasure2d.packets.inbox import Inbox
from erasure2d.packets.receiver import FAILED_CHECKSUM, Receiver
from erasure2d.packets.versions import claimed_identity, is_sound
from erasure2d.wording import percent

from .console import complain, tell
from .folder_writer import FolderWriter
from .repeats import Repeats

_SHARPENING_SECONDS = 0.5  # At least this long passes between two rounds of saving pictures on a budget.
_SILENT_SECONDS = 10  # After this much silence an unfinished picture is written and reported, though more may come.
_UNSAVED_SECONDS = 3  # A packet may be only in memory for this long. We promise 5 seconds, which allows for being busy.
_WORTH_KEEPING = 0.1  # This share of a small picture's packets is kept, even while they count as stray.
_MOST_FINISHED = 5000  # For so many finished pictures, late packets can be told from a second sending.


@dataclass
class _Unfinished:
    """A picture that the inbox holds."""

    receiver: Receiver
    is_resumed: bool
    is_spoilt: bool = False  # This is what `Receiver.is_spoilt` said at the last packet.
    repeats: Repeats = field(default_factory=Repeats)
    unsaved: list[bytes] = field(default_factory=list)  # These new packets are not on disk yet.
    oldest_unsaved_at: float = 0
    received: int = 0  # The receiver had so many packets after the last one.
    parts: int = -1  # The latest state on disk has so many usable parts; see `Reception.usable_parts`.


class PictureFolder:
    def __init__(self, folder: Path, code: codec.Code | None) -> None:
        self.inbox = Inbox(code, hand_over=self._let_go)
        self.cuts = CutCheck()
        self.has_heard = False  # This is True once a usable packet has come.
        self._can_tell_losses = True
        self._writer = FolderWriter(folder, on_losing=self._forget)
        self._stray_packets = 0
        self._unusable = 0
        self._failed_checksums = 0
        # The keys of these four are the pictures' identities.
        self._unfinished: dict[str, _Unfinished] = {}
        self._finished: OrderedDict[str, Repeats] = OrderedDict()
        self._heard_at: dict[str, float] = {}  # A picture is here if packets have come since it was last reported.
        self._unsaved_since: dict[str, float] = {}  # A picture is here if it has packets that are yet to be saved.
        self._next_sharpening = time.monotonic() + _SHARPENING_SECONDS

    @property
    def has_failed(self) -> bool:
        """Whether any write or final checksum has failed, even if a later try made up for it."""
        return bool(self._writer.retries.failed or self._failed_checksums)

    def feed(self, packet: bytes) -> None:
        identity = claimed_identity(packet)
        if identity not in self._unfinished and (identity in self._finished or self._writer.complete_name(identity)):
            self._take_late(identity, packet)
        elif receiver := self.inbox.feed(packet):
            self._take(identity, receiver, packet)
        else:
            self._refuse(packet)

    def doubt_losses(self) -> None:
        """Report no loss rates from now on. Packets are spoilt after the network, so the gaps say nothing about it."""
        self._can_tell_losses = False

    def tend(self) -> None:
        """Call this often. It saves packets, the pictures that have sharpened, and those that have fallen silent."""
        self._save_overdue_packets()
        self._writer.tend()
        start = time.monotonic()
        if start < self._next_sharpening:
            return
        for identity, heard_at in list(self._heard_at.items()):
            picture = self._unfinished[identity]
            is_silent = start - heard_at > _SILENT_SECONDS
            if picture.is_spoilt:
                if is_silent:  # the sending that failed is over
                    self._let_go(picture.receiver)
                    self.inbox.forget(identity)
            elif is_silent:
                self._write_and_report(picture)
            elif picture.receiver.begun.sharpens:
                self._write_if_better(picture)
            self._save_overdue_packets()
        end = time.monotonic()
        self._next_sharpening = end + max(_SHARPENING_SECONDS, 2 * (end - start))  # most time stays for new packets

    def finish(self) -> None:
        """Save and report all unfinished pictures, as no more packets will come."""
        for identity in list(self._unsaved_since):  # The packets go first, as a second signal may cut the rest short.
            self._save_packets(identity)
        for receiver in self.inbox.unfinished:
            self._let_go(receiver)
        self._writer.tend(at_once=True)

    def summary(self) -> str:
        sentences = [self._writer.summary()]
        if self._failed_checksums:
            sentences.append(f"Failed the sender's checksum: {self._failed_checksums:,}.")
        if self._stray_packets:
            sentences.append(f"Stray packets, too few for a picture: {self._stray_packets:,}.")
        if self._unusable:
            sentences.append(f"Damaged, foreign or unusable: {self._unusable:,}.")
        return " ".join(sentences)

    def _refuse(self, packet: bytes) -> None:
        self._unusable += 1
        self.cuts.add(packet)

    def _take(self, identity: str, receiver: Receiver, packet: bytes) -> None:
        """Note a packet that the inbox has given to `receiver`, and write the picture if it is now complete."""
        self.has_heard = True
        picture = self._unfinished.get(identity)
        was_kept = False
        if picture is None:
            picture = _Unfinished(receiver, is_resumed=self._writer.has_packets(identity))
            self._unfinished[identity] = picture
            was_kept = self._resume(receiver, packet)
            if receiver.is_spoilt and picture.is_resumed:  # This packet may still begin a sound sending.
                self._start_afresh(receiver)
                self.feed(packet)
                return
        if receiver.is_spoilt:  # the rest of a sending that has failed is neither kept nor shown
            if not picture.is_spoilt:
                self._start_afresh(receiver)
            self._heard_at[identity] = time.monotonic()
            return
        if picture.is_spoilt:
            del self._heard_at[identity]
            picture.is_spoilt = False
        reception = receiver.begun
        is_new = reception.received != picture.received and not was_kept
        picture.received = reception.received
        picture.repeats.remember(packet)
        now = time.monotonic()
        if is_new:
            if not picture.unsaved:
                picture.oldest_unsaved_at = now
            picture.unsaved.append(packet[: reception.packet_bytes])

        if receiver.complete:
            self._complete(identity, picture, packet)
            return
        if picture.is_resumed or not receiver.begun.is_stray():
            if identity not in self._heard_at:
                self._writer.give_number(identity)
            self._heard_at[identity] = now
        elif reception.received < _WORTH_KEEPING * reception.data_packets:
            return
        if picture.unsaved:
            self._unsaved_since[identity] = picture.oldest_unsaved_at

    def _start_afresh(self, receiver: Receiver) -> None:
        """Drop all that came of a picture that has failed its checksum, as nobody can tell which packet was wrong."""
        identity = receiver.identity
        self._failed_checksums += 1
        complain(f"erasure2d: {identity}: {FAILED_CHECKSUM}. All of it is dropped; have it sent again.")
        self._unsaved_since.pop(identity, None)
        self._unfinished[identity] = _Unfinished(receiver, is_resumed=False, is_spoilt=True)
        self._heard_at[identity] = time.monotonic()
        self._writer.discard(identity)

    def _resume(self, receiver: Receiver, first: bytes) -> bool:
        """Feed the packets that were kept, if any. Tells whether the `first` of this run is among them."""
        identity, is_among = receiver.identity, False
        for packet in self._writer.kept_packets(identity):
            if claimed_identity(packet) == identity and not receiver.is_spoilt:
                self.inbox.feed(packet)
                is_among |= first.startswith(packet)
        return is_among

    def _take_late(self, identity: str, packet: bytes) -> None:
        if not is_sound(packet):
            self._refuse(packet)
            return
        self.has_heard = True
        if identity not in self._finished:
            self._remember(identity, Repeats(is_from_earlier=True))
        if self._finished[identity].is_news(packet):
            name = self._writer.complete_name(identity) or identity
            tell(f"{name}: It is being sent again. It was already complete, and is not written twice.")

    def _complete(self, identity: str, picture: _Unfinished, last_packet: bytes) -> None:
        self._write_and_report(picture)
        self._failed_checksums += picture.receiver.begun.has_wrong_pixels()
        if self._writer.is_unwritten(identity):  # the packets may find room where the picture does not
            self._save_packets(identity)
        self._unsaved_since.pop(identity, None)
        del self._unfinished[identity]
        picture.repeats.completed_by(last_packet)
        self._remember(identity, picture.repeats)

    def _remember(self, identity: str, repeats: Repeats) -> None:
        self._finished[identity] = repeats
        if len(self._finished) > _MOST_FINISHED:
            self._finished.popitem(last=False)

    def _forget(self, identity: str) -> None:
        """Forget a picture that could not be written, so that its next sending counts."""
        self._finished.pop(identity, None)
        self.inbox.forget(identity)

    def _let_go(self, receiver: Receiver) -> None:
        identity = receiver.identity
        picture = self._unfinished[identity]
        if identity in self._unsaved_since:
            self._save_packets(identity)
        if picture.is_spoilt:
            del self._heard_at[identity]
        elif identity in self._heard_at:
            self._write_and_report(picture)
        elif receiver.begun.is_stray() and not picture.is_resumed:
            # A few packets may hold a first layer.
            if receiver.begun.sharpens and self._write_if_better(picture) is None:
                self._save_packets(identity)
                self._write_and_report(picture)
            else:
                self._stray_packets += receiver.begun.received
        del self._unfinished[identity]

    def _save_overdue_packets(self) -> None:
        now = time.monotonic()
        for identity, since in list(self._unsaved_since.items()):
            if now - since >= _UNSAVED_SECONDS:
                self._save_packets(identity)

    def _save_packets(self, identity: str) -> None:
        self._unsaved_since.pop(identity, None)
        self._writer.keep(identity, self._unfinished[identity].unsaved)

    def _write_and_report(self, picture: _Unfinished) -> None:
        receiver = picture.receiver
        self._heard_at.pop(receiver.identity, None)
        problem = self._write_if_better(picture)
        instead = "Nothing is written" if receiver.complete else "Only its packets are kept"
        outcome = f"{instead}: {problem}." if problem else receiver.verdict()
        earlier = ", with those that were kept" if picture.is_resumed else ""
        arrived = f"Packets: {receiver.begun.received:,}{earlier}. {self._loss_sentence(picture)}"
        self._writer.report(receiver.identity, f"{outcome} {arrived}")

    def _write_if_better(self, picture: _Unfinished) -> str | None:
        """Write the picture if it is better than its file. Returns the cause if the receiver has nothing to write."""
        receiver = picture.receiver
        try:
            receiver.begun.check_worth_writing()
            parts = receiver.usable_parts()
            if parts <= picture.parts and not receiver.complete and self._writer.has_picture(receiver.identity):
                return None
            content = receiver.content()
        except (ValueError, MemoryError) as error:
            return str(error) or "out of memory"
        may_be_poorer = picture.parts < 0 and not picture.is_resumed and not receiver.complete
        if not (may_be_poorer and self._writer.is_richer_on_disk(receiver.identity, content)):
            self._writer.write(receiver.identity, content, receiver.complete)
            picture.parts = parts
        return None

    def _loss_sentence(self, picture: _Unfinished) -> str:
        """Say how much was lost, which helps the user to choose --planned-loss."""
        can_tell = self._can_tell_losses and not picture.is_resumed
        loss = picture.receiver.begun.loss_seen() if can_tell else None
        if loss is None:
            return "The loss cannot be told."
        share = percent(loss)  # It may be "under 0.1%" or "over 99.9%".
        return f"The loss was about {share}." if share[0].isdigit() else f"The loss was {share}."
