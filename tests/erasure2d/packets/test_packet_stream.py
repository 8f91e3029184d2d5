"""Finding packets in a stream."""

import io

import numpy as np
import pytest

from erasure2d import file_packets, to_packets
from erasure2d.packets import packet_stream
from erasure2d.packets.checksums import is_sealed
from erasure2d.packets.packet_stream import PacketScanner
from erasure2d.packets.raw.header import Header
from tests.erasure2d.scenes import noise

PACKETS = list(to_packets(noise((8, 8, 3)), tile=4))


def claiming(side):
    return Header.read(PACKETS[0])._replace(height=side, width=side, tile=side).to_bytes()


@pytest.mark.parametrize("chunk", [1, 50, 2**20])
@pytest.mark.parametrize(
    ("between", "damaged"),
    [
        (b"", 0),
        (b"a line of a log\n\xe2\xd2", 0),
        (np.random.default_rng(0).bytes(5001), 0),
        (PACKETS[5][:50], 1),
        (PACKETS[5][:10] + PACKETS[5][11:], 1),
        (b"x" + PACKETS[5][1:] + PACKETS[6][:-1] + b"x", 2),
        (claiming(4000), 1),
    ],
    ids=["nothing", "text", "noise", "cut", "a byte missing", "two hit", "a header that claims all the rest"],
)
def test_packets_are_found_again(between, damaged, chunk, monkeypatch):
    monkeypatch.setattr(packet_stream, "CHUNK_BYTES", chunk)
    scanner, data = PacketScanner(), between.join([b"", b"".join(PACKETS[:5]), b"".join(PACKETS[7:]), b""])
    assert list(scanner.packets(io.BytesIO(data))) == PACKETS[:5] + PACKETS[7:]
    assert (scanner.damaged, scanner.skipped) == (3 * damaged, 3 * len(between))


def test_headers_without_packets_cannot_make_the_search_quadratic(monkeypatch):
    monkeypatch.setattr(packet_stream, "_PATIENCE", 0)
    summed = []
    monkeypatch.setattr(packet_stream, "is_sealed", lambda data: summed.append(len(data)) or is_sealed(data))
    data = claiming(100) * 10_000 + claiming(200) * 10_000 + b"".join(PACKETS)
    assert list(PacketScanner().packets(io.BytesIO(data))) == PACKETS
    assert sum(summed) < 40 * len(data)


@pytest.mark.parametrize("side", [100, 4000])
def test_a_false_header_does_not_hold_up_a_live_stream(side):
    scanner = PacketScanner()
    assert scanner.add(claiming(side) + PACKETS[0]) + scanner.pause() == PACKETS[:1]
    assert scanner.add(claiming(side) + PACKETS[1]) == PACKETS[1:2]
    assert scanner.add(PACKETS[2][:30]) + scanner.pause() + scanner.add(PACKETS[2][30:]) == PACKETS[2:3]


def test_a_file_of_packets_may_itself_be_sent():
    outer, scanner = list(file_packets(b"".join(PACKETS))), PacketScanner()
    data = b"".join(outer)
    assert [packet for start in range(0, len(data), 100) for packet in scanner.add(data[start : start + 100])] == outer


def test_damage_does_not_use_up_the_patience_for_sound_packets(monkeypatch):
    """One bit is hit in every fifth packet, which often makes its header claim a giant."""
    monkeypatch.setattr(packet_stream, "_PATIENCE", 10**6)
    packets, random = list(to_packets(noise((400, 400, 3)), tile=8)), np.random.default_rng(0)
    sent = np.frombuffer(b"".join(packets), np.uint8).reshape(len(packets), -1).copy()
    sent[::5][np.arange(len(sent[::5])), random.integers(11, 15, len(sent[::5]))] ^= 1 << 6
    scanner = PacketScanner()
    assert list(scanner.packets(io.BytesIO(sent.tobytes()))) == [each for n, each in enumerate(packets) if n % 5]
    assert scanner.damaged == len(packets[::5])
