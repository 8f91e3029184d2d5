"""Files as they are."""

import tracemalloc

import numpy as np
import pytest
from scipy.stats import binom

from erasure2d import Receiver, TooLargeError, file_packets, load_picture, to_packets
from erasure2d.packets.checksums import sealed
from erasure2d.packets.files.header import SourceHeader
from erasure2d.resources import TEST_CHART
from tests.erasure2d.scenes import noise

from .receiving import fed, surviving


def random_bytes(size):
    return np.random.default_rng(size).bytes(size)


@pytest.mark.parametrize(("size", "packet_size"), [(0, 48), (1, 65_000), (27, 48), (28, 48), (300_000, 1200)])
def test_any_bytes_arrive_as_they_are(size, packet_size):
    data = random_bytes(size)
    packets = list(file_packets(data, packet_size))
    assert {len(packet) for packet in packets} == {packet_size}
    receiver = fed(surviving(packets, 0.2, seed=1)[::-1])
    assert (receiver.complete, receiver.exact, receiver.packets_needed, receiver.data) == (True, True, 0, data)


@pytest.mark.parametrize(
    ("sources", "loss"), [(1, 0.9), (3, 0.5), (30, 0), (30, 0.2), (100, 0.8), (260, 0.002), (260, 0.2), (900, 0.02)]
)
def test_99_transmissions_in_100_are_complete_at_the_planned_loss(sources, loss):
    packets = list(file_packets(random_bytes(sources * 64 - 3), 84, loss))
    failures = sum(not fed(surviving(packets, loss, seed)).complete for seed in range(200))
    assert failures <= 2


def test_the_repair_is_just_enough():
    assert sum(map(len, file_packets(bytes(1_500_000)))) <= 1.36 * 1_500_000
    assert len(list(file_packets(bytes(1_500_000), planned_loss=0))) == 1272


def test_a_burst_of_the_planned_share_is_repaired_anywhere():
    packets = list(file_packets(random_bytes(40_000), 84))
    burst = len(packets) // 5
    for start in range(0, len(packets), burst // 2):
        assert fed(packets[:start] + packets[start + burst :]).complete


def test_later_rounds_are_new_and_add_up():
    data = random_bytes(20_000)
    rounds = [list(file_packets(data, 100, 0.2, number)) for number in range(4)]
    assert len({len(packets) for packets in rounds}) == 1
    other_plan = list(file_packets(data, 100, 0.6, round_number=4))
    assert len(set().union(*rounds, other_plan)) == 4 * len(rounds[0]) + len(other_plan)
    assert fed(rounds[3]).data == data  # for one who missed the source altogether
    receiver = fed(surviving(rounds[0], 0.7, 0))
    with pytest.raises(ValueError, match="more packets are needed"):
        receiver.data  # noqa: B018
    assert not receiver.exact
    for number in (1, 2, 3):
        assert all(map(receiver.feed, surviving(rounds[number], 0.7, number)))
    assert receiver.data == data


def test_packets_needed_never_asks_too_much():
    receiver, asked = Receiver(), []
    for packet in surviving(list(file_packets(random_bytes(20_000), 100)), 0.2, 0):
        receiver.feed(packet)
        asked.append(receiver.packets_needed)
    finish = asked.index(0)
    assert asked[0] == 250
    assert all(0 < needed <= finish - number for number, needed in enumerate(asked[:finish]))


def test_a_picture_file_is_read_and_raw_pixels_are_no_file():
    assert np.array_equal(fed(file_packets(TEST_CHART.read_bytes())).restored, load_picture(TEST_CHART))
    raw = fed(to_packets(noise((4, 4))))
    assert raw.exact
    with pytest.raises(ValueError, match="not a file"):
        raw.data  # noqa: B018


def test_the_identity_tells_files_apart():
    first, second = list(file_packets(b"one")), list(file_packets(b"two"))
    assert len({fed([packet]).identity for packet in (*first, *file_packets(b"one", round_number=1))}) == 1
    assert fed(first).identity != fed(second).identity
    assert not any(map(fed(first).feed, second))


def test_a_finished_file_is_checked():
    packet = next(file_packets(b"one"))
    receiver = fed([sealed(packet[:17] + b"n" + packet[18:-4])])
    assert not receiver.complete
    with pytest.raises(ValueError, match="sender's checksum"):
        receiver.data  # noqa: B018


def test_a_claim_past_the_limit_is_refused_before_anything_is_allocated():
    packet = sealed(SourceHeader(2000, 0, 2**18, 0).to_bytes() + bytes(1980))
    tracemalloc.start()
    with pytest.raises(TooLargeError, match="limit"):
        Receiver().feed(packet)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (("text",), TypeError, "must be bytes"),
        ((b"", 47), ValueError, "48 to 65,000"),
        ((b"", 65_001), ValueError, "48 to 65,000"),
        ((b"", 100.0), TypeError, "whole number"),
        ((b"", 100, 20), ValueError, "90%"),
        ((b"", 100, float("nan")), ValueError, "90%"),
        ((b"", 100, "20%"), TypeError, "such as 0.2"),
        ((b"", 100, 0.2, -1), ValueError, "round must be"),
        ((b"", 100, 0.2, 2**23), ValueError, "round must be"),
        ((bytes(8_000_000), 48), TooLargeError, "51 bytes would do"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_errors_come_at_the_call(arguments, error, cause):
    with pytest.raises(error, match=cause):
        file_packets(*arguments)


@pytest.mark.parametrize(("sources", "surplus"), [(169, 0), (1000, 12), (4000, 55)])
def test_a_large_file_is_sent_with_room_for_packets_that_say_nothing_new(sources, surplus):
    sent = len(list(file_packets(bytes(28 * sources - 3), 48)))
    too_few = [binom.cdf(sources + surplus - 1, count, 0.8) for count in (sent, sent - 1)]
    assert too_few[0] <= 0.003 < too_few[1]
