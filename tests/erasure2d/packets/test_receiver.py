"""The receiver, which sees bytes only."""

import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import codec
from channel import RandomLoss, RowBurst
from codec.decoders.exact import online
from erasure2d import Receiver, TooLargeError, file_packets, progressive_packets, to_packets, transmit
from erasure2d.packets.checksums import sealed
from erasure2d.packets.raw.header import Header
from erasure2d.pipeline.steps import lay_out
from tests.erasure2d.scenes import ASTRONAUT, noise
from tests.reference import DATA, first_determined

from .fuzz_packets import fuzz
from .receiving import fed

OWN_CODE = codec.Code([[[[1], [2], [3]], [[4], [5], [7]]], [[[9], [0], [1]], [[8], [6], [2]]]], 8)


@pytest.mark.parametrize("order", ["plain", "interleaved", "shuffled"])
@pytest.mark.parametrize(
    "code", [codec.systematic_code(2, 1, 2, 1), codec.systematic_code(3, 2, 1, 2), OWN_CODE], ids=repr
)
def test_every_prefix_gives_what_row_reduction_determines(code, order):
    picture, random = noise((13, 9)), np.random.default_rng(1)
    packets = [packet for packet in to_packets(picture, code, 2, order != "plain") if random.random() > 0.2]
    if order == "shuffled":
        packets = [packets[index] for index in random.integers(len(packets), size=2 * len(packets))]  # with repeats
    layout = lay_out(picture, code, 2, order != "plain")[1]
    places = [int.from_bytes(packet[25:28]) for packet in packets]
    counts = layout.pixel_mask(
        layout.message_tiles(first_determined(code.generator, places, layout.message_grid, layout.padding))
    )
    eager, lazy = Receiver(OWN_CODE), Receiver(OWN_CODE)
    for count, packet in enumerate(packets, 1):
        assert eager.feed(packet) is lazy.feed(packet) is True
        missing = (counts < 0) | (counts > count)
        assert np.array_equal(eager.missing_pixels, missing)
        assert np.array_equal(eager.restored, picture * ~missing)
        assert eager.complete == lazy.complete == (not missing.any()) == (eager.packets_needed == 0)
        assert counts.min() < 0 or eager.packets_needed <= max(0, counts.max() - count)


@pytest.mark.parametrize("interleave", [False, True])
@pytest.mark.parametrize("loss", [RandomLoss(0.45), RandomLoss(0.6), RowBurst(0, 20) | RandomLoss(0.1)], ids=repr)
def test_the_same_result_as_transmit(loss, interleave):
    result = transmit(ASTRONAUT, loss, interleave=interleave)
    lost, receiver = result.grid.lost[result.grid.layout.sent], Receiver()
    tiles, arrived = 64 * 64, np.cumsum(~lost)
    for number, packet in enumerate(to_packets(ASTRONAUT, interleave=interleave)):
        assert lost[number] or receiver.feed(packet)
        if number % 500 == 499 and arrived[number]:  # asking on the way must not change the result
            assert receiver.packets_needed >= tiles - arrived[number]  # a packet is one equation at most
            assert (receiver.packets_needed > 0) == receiver.missing_pixels.any()
    assert receiver.complete == result.exact
    assert np.array_equal(receiver.restored, result.restored)
    assert np.array_equal(receiver.missing_pixels, result.missing_pixels)


@pytest.mark.parametrize(
    ("shape", "dtype", "bits"),
    [((1, 1), "u1", 8), ((5, 7, 1), "u2", 5), ((6, 5, 3), "u1", 16), ((4, 9, 4), "u2", 33), ((3, 3), "u1", 1)],
)
def test_any_picture_in_any_field(shape, dtype, bits):
    picture = noise(shape, np.dtype(dtype))
    receiver = fed(map(bytearray, list(to_packets(picture, codec.systematic_code(3, 2, 2, 2, bits), 3))[:0:-1]))
    assert receiver.complete
    assert (receiver.restored.dtype, receiver.restored.tolist()) == (dtype, picture.tolist())


@pytest.mark.parametrize("question", ["complete", "packets_needed"])
def test_in_plain_order_the_work_is_incremental(question, monkeypatch):
    """Counted in cells handed to the solver, and with a hole near the top that is never repaired."""
    cells, solve = [], online.solve
    monkeypatch.setattr(online, "solve", lambda *arguments: cells.append(arguments[3].size) or solve(*arguments))

    def work(height):
        cells.clear()
        receiver, random = Receiver(), np.random.default_rng(0)
        for number, packet in enumerate(to_packets(noise((height, 30)), tile=1, interleave=False)):
            if random.random() > 0.3 and not 300 < number < 900:
                receiver.feed(packet)
            if number % 64 == 63:
                getattr(receiver, question)
        assert receiver.missing_pixels[:20].any() > receiver.missing_pixels[30:].any()
        return sum(cells)

    assert work(600) < 12 * work(60)


def test_damaged_cut_and_foreign_packets_count_as_lost():
    picture = noise((16, 16))
    first, *others = to_packets(picture)
    receiver = Receiver()
    damaged = [first[:size] for size in range(len(first))] + [b"\0" + first, bytes(len(first)), sealed(bytes(40))]
    damaged += [(int.from_bytes(first) ^ 1 << bit).to_bytes(len(first)) for bit in range(8 * len(first))]
    assert not any(map(receiver.feed, damaged))
    assert not receiver.complete
    with pytest.raises(ValueError, match="no sound packet"):
        receiver.restored  # noqa: B018
    assert receiver.feed(others[0])
    twin = picture.copy()
    twin[-1, -1] ^= 1
    foreign = [*to_packets(twin), *to_packets(picture, interleave=False), *to_packets(picture, OWN_CODE)]
    assert not any(map(receiver.feed, damaged + foreign))
    assert all(map(receiver.feed, others))
    assert np.array_equal(receiver.restored, picture)


@pytest.mark.parametrize("frame", [lambda packet: packet + b"\x7f", lambda packet: packet.ljust(300, b"\0"), sealed])
def test_bytes_after_a_packets_end_are_ignored(frame):
    picture = noise((8, 8))
    for packets in (to_packets(picture), progressive_packets(picture, 9000, 100), file_packets(bytes(500), 100)):
        assert fed(map(frame, packets)).exact


def test_a_finished_picture_is_checked():
    first, *others = to_packets(noise((16, 16)))
    receiver = fed([sealed(first[:28] + bytes([first[28] ^ 1])), *others])
    assert not receiver.complete
    with pytest.raises(ValueError, match="sender's checksum"):
        receiver.restored  # noqa: B018


@pytest.mark.parametrize(
    "send",
    [to_packets, lambda picture: progressive_packets(picture, 9000, 64), lambda picture: file_packets(picture, 64)],
)
def test_after_a_failed_checksum_the_next_packet_starts_afresh(send):
    packets = list(send(noise((16, 16))))
    first, *others = sorted(packets, key=lambda packet: packet[12:16])  # in version 2, that is the place
    receiver = fed([sealed(first[:28] + bytes([first[28] ^ 1]) + first[29:-4]), *others])
    assert not receiver.complete
    assert not receiver.feed(next(send(noise((16, 15)))))
    assert all(map(receiver.feed, packets))
    assert receiver.exact


@pytest.mark.parametrize(
    "code", [OWN_CODE, codec.systematic_code(2, 1, 1, 1, seed=16), codec.systematic_code(256, 255, 0, 0)], ids=repr
)
def test_a_code_without_a_name_is_given_and_checked(code):
    packets = list(to_packets(noise((4, 4)), code))
    with pytest.raises(ValueError, match="give the sender's code"):
        Receiver().feed(packets[0])
    with pytest.raises(ValueError, match="fingerprints differ"):
        Receiver(codec.default_code()).feed(packets[0])
    assert fed(packets, code).complete


@pytest.mark.parametrize(
    "claim",
    [{"height": 2**28 - 1, "width": 2**28 - 1}, {"height": 9000, "width": 9000}, {"height": 8000, "width": 8000}],
)
def test_a_size_past_the_limits_is_refused_before_anything_is_allocated(claim):
    packet, receiver = next(to_packets(noise((4, 4)), tile=1)), Receiver()
    forged = sealed(Header.read(packet)._replace(**claim).to_bytes() + packet[25:-4])
    tracemalloc.start()
    with pytest.raises(TooLargeError, match="limit"):
        receiver.feed(forged)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000
    assert receiver.feed(packet)
    assert not receiver.feed(forged)


def test_a_newer_version_is_named():
    with pytest.raises(ValueError, match="version 3; a newer"):
        Receiver().feed(sealed(b"\xe2\xd2\3" + bytes(40)))


def test_packets_of_version_1_open():
    data = (DATA / "packets_version_1.bin").read_bytes()  # with a third of them lost
    receiver = fed(data[start : start + 80] for start in range(0, len(data), 80))
    assert receiver.complete
    assert np.array_equal(receiver.restored, np.arange(14 * 18 * 3).reshape(14, 18, 3) % 251)


def check_that_every_outcome_came(report):
    version_1, version_2 = report.splitlines()
    assert all(f"'{outcome}'" in version_1 for outcome in ("complete", "partial", "refused", "ignored"))
    assert all(f"'{outcome}'" in version_2 for outcome in ("exact", "inexact", "refused"))


def test_a_few_seeded_mutations(capsys):
    fuzz(150)
    check_that_every_outcome_came(capsys.readouterr().out)


@pytest.mark.slow
def test_seeded_mutations_with_every_index_checked(tmp_path):
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    words = [sys.executable, "-m", "tests.erasure2d.packets.fuzz_packets", "1500"]
    done = subprocess.run(words, cwd=DATA.parents[1], env=environment, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    check_that_every_outcome_came(done.stdout)
