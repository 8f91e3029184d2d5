"""Seeded mutations for the receiver and the scanner: python -m tests.erasure2d.packets.fuzz_packets ROUNDS"""

import io
import random
import sys
import warnings
import zlib
from collections import Counter
from unittest import mock

import numpy as np

import codec
from erasure2d import Receiver, to_packets
from erasure2d.packets.budget.pieces import Facts, to_pieces
from erasure2d.packets.checksums import sealed
from erasure2d.packets.files.header import FILE, LAYERED, grid_of, payload_bytes
from erasure2d.packets.files.repair import equal_bands
from erasure2d.packets.files.sending import Sending
from erasure2d.packets.packet_stream import PacketScanner
from erasure2d.pictures.colour import profile_for_primaries
from erasure2d.pictures.varints import varint

PICTURE = np.arange(9 * 11 * 3, dtype=np.uint8).reshape(9, 11, 3)
CODES = [codec.default_code(), codec.systematic_code(3, 2, 1, 2, 11), codec.construction_1()]
REFUSALS = ("limit", "newer", "code", "checksum", "memory must", "N from", "GF(2^")
SOURCE_REFUSALS = ("limit", "newer", "checksum", "malformed", "not complete", "too few packets", "ask for `restored`")
PACKET_SIZE = 64
FEW_PIXELS = 2**18  # the limit while fuzzing: a claim of 80 megapixels is sound, but takes seconds to decode


def mutation(dice, reach):
    """A change to one of the first `reach` bytes."""
    place, bit, byte, kind = dice.randrange(reach), dice.randrange(8), dice.choice([0, 1, 255]), dice.randrange(8)

    def mutate(body):
        changed = {0: b"", 1: bytes([byte]), 2: bytes([body[place], byte])}.get(kind, bytes([body[place] ^ 1 << bit]))
        return body[:place] + changed + body[place + 1 :]

    return mutate


def mutated_packets(packets, dice, reach=32):
    """A share of the packets, up to all, gets the same mutation, and so may make a whole other picture."""
    mutate, share, mend = mutation(dice, reach), dice.choice([0.02, 0.5, 1]), dice.random() < 0.8
    sent = [
        (sealed(mutate(packet[:-4])) if mend else mutate(packet)) if dice.random() < share else packet
        for packet in dice.sample(packets, dice.randrange(1, len(packets)))
    ]
    assert set(PacketScanner().packets(io.BytesIO(b"".join(sent)))) >= set(sent) & set(packets)
    return sent, mend


def outcome(packets, dice):
    sent, mend = mutated_packets(packets, dice)
    receiver = Receiver()
    try:
        if not sum(map(receiver.feed, sent)):
            return "ignored"
        if not mend:
            assert np.array_equal(receiver.restored, PICTURE * ~receiver.missing_pixels[..., None])
        if receiver.complete:
            assert receiver.restored.tobytes() == PICTURE.tobytes()
        return "partial" if receiver.packets_needed else "complete"
    except ValueError as error:
        if not any(words in str(error) for words in REFUSALS):
            raise
        return "refused"


def originals():
    """Each is a kind of source, its pieces, and what was sent."""
    dice = np.random.default_rng(0)
    found = [(FILE, [data], data) for data in (b"", dice.bytes(300), dice.bytes(9000))]
    shapes = [(1, 1), (9, 11), (2, 70, 2), (20, 24, 3), (17, 8, 4)]
    for shape, dtype in ((shape, dtype) for shape in shapes for dtype in (np.uint8, np.uint16)):
        pixels = dice.integers(np.iinfo(dtype).max, size=shape, dtype=dtype)
        profile = zlib.compress(profile_for_primaries(12)) if shape[2:] == (3,) else b""
        ends = [len(profile) + end for end in (150, 300, 450)]
        for facts in (Facts.of(pixels, lossless=True), Facts.of(pixels), Facts.of(pixels, halvings=1)):
            found.append((LAYERED, to_pieces(pixels, facts, profile, ends), pixels))
    return found


def joined(pieces):
    return b"".join(varint(len(piece)) + piece for piece in pieces)


def packets_of(kind, source):
    """Sound packets of any bytes, with the identity of those bytes."""
    size = payload_bytes(PACKET_SIZE)
    count = max(1, -(-len(source) // size))
    rows = np.frombuffer(source.ljust(count * size, b"\0"), np.uint8).reshape(count, size)
    return list(Sending(kind, PACKET_SIZE, rows.copy(), equal_bands(grid_of(kind, count), 0.3)).packets())


def mutated_source(pieces, dice):
    pieces = list(pieces)
    index = dice.choice([0, dice.randrange(len(pieces))])  # the facts count most
    piece, kind = pieces[index], dice.randrange(8)
    if kind == 0:
        del pieces[index]
    elif kind == 1:
        pieces[index:index] = [piece] * dice.choice([1, 100])
    elif kind == 2:
        pieces[index] = dice.choice([piece[: len(piece) // 2], dice.randbytes(len(piece)), b"\xff" * len(piece)])
    elif kind == 3:
        length = dice.choice([varint(dice.getrandbits(dice.randrange(1, 36))), b"\x80" * 6, b"\xff" * 6])
        return joined(pieces[:index]) + length + piece + joined(pieces[index + 1 :])
    else:
        for _ in range(dice.choice([1, 1, 3])):
            if pieces[index]:
                pieces[index] = mutation(dice, len(pieces[index]))(pieces[index])
    return joined(pieces)


def source_outcome(original, dice):
    """Version 2: either the packets are mutated, or the source before it is sent."""
    kind, pieces, content = original
    is_source_sound = dice.random() < 0.4
    if is_source_sound:
        sent, _ = mutated_packets(packets_of(kind, joined(pieces)), dice, reach=20)
    else:
        sent = [packet for packet in packets_of(kind, mutated_source(pieces, dice)) if dice.random() > 0.25]
        assert list(PacketScanner().packets(io.BytesIO(b"".join(sent)))) == sent
    receiver = Receiver()
    try:
        if not sum(map(receiver.feed, sent)):
            return "ignored"
        result = receiver.data if kind == FILE else receiver.restored
    except ValueError as error:
        is_other_kind = is_source_sound and sent[0][:6] != packets_of(kind, joined(pieces))[0][:6]
        if not is_other_kind and not any(words in str(error) for words in SOURCE_REFUSALS):
            raise
        assert is_other_kind or not receiver.exact
        return "refused"
    if not receiver.exact:
        return "inexact"
    if kind == LAYERED:
        assert result.tobytes() == content.tobytes()
    elif is_source_sound:
        assert result == content
    return "exact"


def fuzz(rounds):
    """Prints how often each outcome came, in one line for each version."""
    seeds = range(rounds)
    streams = [list(to_packets(PICTURE, code, 3, interleave)) for code in CODES for interleave in (False, True)]
    print("version 1:", Counter(outcome(streams[seed % len(streams)], random.Random(seed)) for seed in seeds))
    sources = originals()
    with mock.patch("erasure2d.pipeline.limits.MAX_PIXELS", FEW_PIXELS), warnings.catch_warnings(action="error"):
        outcomes = Counter(source_outcome(sources[seed % len(sources)], random.Random(seed)) for seed in seeds)
    print("version 2:", outcomes)


if __name__ == "__main__":
    fuzz(int(sys.argv[1]))
