"""Seeded mutations for the receiver and the scanner: python -m tests.erasure2d.wire.fuzz_packets ROUNDS"""

import io
import random
import sys
from collections import Counter

import numpy as np

import codec
from erasure2d import Receiver, to_packets
from erasure2d.wire.header import sealed
from erasure2d.wire.packet_stream import PacketScanner

PICTURE = np.arange(9 * 11 * 3, dtype=np.uint8).reshape(9, 11, 3)
CODES = [codec.default_code(), codec.systematic_code(3, 2, 1, 2, 11), codec.construction_1()]
REFUSALS = ("limit", "newer", "code", "checksum", "memory must", "N from", "GF(2^")


def mutation(dice):
    place, bit, byte, kind = dice.randrange(32), dice.randrange(8), dice.choice([0, 1, 255]), dice.randrange(8)

    def mutate(body):
        changed = {0: b"", 1: bytes([byte]), 2: bytes([body[place], byte])}.get(kind, bytes([body[place] ^ 1 << bit]))
        return body[:place] + changed + body[place + 1 :]

    return mutate


def outcome(packets, dice):
    """A share of the packets, up to all, gets the same mutation, and so may make a whole other picture."""
    mutate, share, mend = mutation(dice), dice.choice([0.02, 0.5, 1]), dice.random() < 0.8
    sent = [
        (sealed(mutate(packet[:-4])) if mend else mutate(packet)) if dice.random() < share else packet
        for packet in dice.sample(packets, dice.randrange(1, len(packets)))
    ]
    assert set(PacketScanner().packets(io.BytesIO(b"".join(sent)))) >= set(sent) & set(packets)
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


if __name__ == "__main__":
    streams = [list(to_packets(PICTURE, code, 3, interleave)) for code in CODES for interleave in (False, True)]
    print(Counter(outcome(streams[seed % len(streams)], random.Random(seed)) for seed in range(int(sys.argv[1]))))
