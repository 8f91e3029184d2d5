"""Sorting packets to their pictures."""

import itertools
import random
import tracemalloc

import numpy as np
import pytest

from erasure2d import Inbox, file_packets, progressive_packets, to_packets
from erasure2d.packets.checksums import sealed
from erasure2d.packets.files.header import SourceHeader
from tests.erasure2d.scenes import noise

from .receiving import fed, surviving

KINDS = {
    "raw": lambda picture: to_packets(picture, tile=2),
    "budget": lambda picture: progressive_packets(picture, 10**5, 64),
    "file": lambda picture: file_packets(picture.tobytes(), 64),
}
every_kind = pytest.mark.parametrize("kind", KINDS)


def pictures(count, shape=(20, 24, 3)):
    return [np.random.default_rng(seed).integers(256, size=shape, dtype=np.uint8) for seed in range(count)]


def finished(inbox, packets):
    """The content of each receiver, at each time that it is returned complete."""
    receivers = (receiver for receiver in map(inbox.feed, packets) if receiver and receiver.complete)
    return [each.data if each.is_file() else each.restored.tobytes() for each in receivers]


@every_kind
def test_a_series_arrives_once_each_however_often_it_is_repeated(kind):
    series, inbox = pictures(20), Inbox()
    packets = [packet for picture in series for packet in KINDS[kind](picture)]
    assert finished(inbox, packets + packets) == [picture.tobytes() for picture in series]
    assert inbox.unfinished == []


def test_pictures_of_all_kinds_may_overlap():
    series = pictures(6)
    packets = [packet for picture, kind in zip(series, itertools.cycle(KINDS)) for packet in KINDS[kind](picture)]
    random.Random(0).shuffle(packets)
    padded = [packet + b"\0\1" for packet in surviving(packets, 0.1, 0)]
    assert sorted(finished(Inbox(), padded)) == sorted(picture.tobytes() for picture in series)


def test_what_is_of_no_use_gives_none():
    packet, inbox = next(file_packets(bytes(9000))), Inbox()
    too_large = sealed(SourceHeader(2000, 0, 2**18, 0).to_bytes() + bytes(1980))
    useless = [
        b"",
        b"hello",
        packet[:-1],
        packet[:99] + b"x" + packet[100:],
        sealed(b"\xe2\xd2\3" + bytes(40)),
        too_large,
    ]
    assert [inbox.feed(each) for each in useless] == [None] * 6
    assert "limit" in inbox.refusal
    assert inbox.unfinished == []
    assert [inbox.feed(bytearray(packet))] == inbox.unfinished


@every_kind
@pytest.mark.parametrize("asking", [False, True])
def test_memory_is_bounded_and_all_that_is_let_go_is_handed_over(kind, asking):
    parts = [list(KINDS[kind](picture))[:40] for picture in pictures(60, (32, 32, 3))]
    fed(parts[0]).packets_needed  # noqa: B018  # loads the kernels
    handed = []
    inbox = Inbox(memory=200_000, hand_over=lambda receiver: handed.append(receiver.identity))
    tracemalloc.start()
    for packets in parts:
        *_, receiver = map(inbox.feed, packets)
        if asking:
            assert receiver.packets_needed > 0
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 250_000
    assert len(handed) > 30
    assert handed + [each.identity for each in inbox.unfinished] == [fed(packets).identity for packets in parts]


def test_the_places_of_many_small_packets_count_as_memory():
    packets = list(file_packets(noise((200_000,), np.uint8).tobytes(), 48))[:5000]
    fed(packets[:20]).packets_needed  # noqa: B018  # loads the kernels
    tracemalloc.start()
    receiver = fed(packets)
    assert receiver.packets_needed > 0
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < receiver.begun.memory_bytes() < 3 * held


@every_kind
def test_strays_cannot_push_out_a_picture_on_its_way(kind):
    (picture,), handed = pictures(1), []
    packets, inbox = list(KINDS[kind](picture)), Inbox(memory=500_000, hand_over=handed.append)
    strays = [
        sealed(SourceHeader(1000, number % 2, 2**18, number).to_bytes(place) + bytes(980))
        for number in range(1000)
        for place in range(3)
    ]
    assert finished(inbox, packets[:20] + strays + packets[20:]) == [picture.tobytes()]
    assert len(handed) + len(inbox.unfinished) == 1000
    assert len(inbox.unfinished) < 10
    assert all(each.begun.is_stray() for each in handed)


def test_a_picture_larger_than_the_memory_still_arrives():
    data = noise((300, 300)).tobytes()
    assert finished(Inbox(memory=1000), file_packets(data)) == [data]


@every_kind
@pytest.mark.parametrize("loss", [0, 0.15])
def test_the_loss_is_told_also_after_a_late_start(kind, loss):
    packets = surviving(list(KINDS[kind](noise((90, 90, 3)))), loss, 0)
    assert fed(packets[len(packets) // 10 :]).begun.loss_seen() == pytest.approx(loss, abs=loss / 3)
    assert fed(packets[:3]).begun.loss_seen() is None
    assert fed(packets + packets).begun.loss_seen() is None


@pytest.mark.parametrize(("arguments", "error"), [({"memory": 0}, ValueError), ({"hand_over": []}, TypeError)])
def test_bad_arguments(arguments, error):
    with pytest.raises(error, match=next(iter(arguments))):
        Inbox(**arguments)


def test_the_longest_silent_is_let_go_and_not_the_oldest():
    oldest, silent, *others = [list(file_packets(picture.tobytes(), 64)) for picture in pictures(30)]
    handed = []
    inbox = Inbox(memory=60_000, hand_over=lambda receiver: handed.append(receiver.identity))
    for packets in (oldest, silent, *others):
        assert all(map(inbox.feed, [*packets[:10], oldest[0]]))
    assert handed[0] == fed(silent).identity
    assert fed(oldest).identity not in handed


def test_a_finished_picture_is_remembered_for_as_long_as_it_is_repeated(monkeypatch):
    monkeypatch.setattr("erasure2d.packets.inbox._FINISHED_KEPT", 2)
    beacon = next(file_packets(b"again"))
    packets = [packet for data in (b"a", b"b", b"c") for packet in (beacon, next(file_packets(data)))]
    assert finished(Inbox(), packets) == [b"again", b"a", b"b", b"c"]


@pytest.mark.parametrize(("filled", "count", "is_stray"), [(6, 2, True), (6, 3, False), (99, 7, True), (99, 8, False)])
def test_a_picture_is_stray_below_eight_packets_and_half_of_its_own(filled, count, is_stray):
    assert fed(list(file_packets(bytes(80 * filled - 2), 100))[:count]).begun.is_stray() == is_stray
