"""Encoding and decoding against Leopard, RaptorQ and zfec: python -m benchmarks.rival_codecs

All codecs get the same data, packet size, number of packets and loss patterns, on one thread.
Each run has a new pattern, planning is timed with decoding, and every output is checked. Sorting
the received packets into the form that a codec wants is not timed. Ours decodes with
`check=False`, as these losses only erase and no rival looks for wrong symbols.
"""

import statistics
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import raptorq
import reed_solomon_leopard as leopard
import zfec

import codec

from .harness import timed

LOSS = 0.3
CASES = ((64, 64, 192, 41), (128, 184, 1536, 9))  # rows, columns, bytes in a packet, runs


class Codec(NamedTuple):
    encode: Callable[[], Any]
    receive: Callable[[Any, np.ndarray], Any]  # from what was encoded and the mask, data packets first
    decode: Callable[[Any], Any]
    to_bytes: Callable[[Any, Any], bytes]  # from what was decoded and what was received


def ours(message: np.ndarray) -> Codec:
    code = codec.default_code()
    sent = code.sent(*message.shape[:2])

    def receive(word: np.ndarray, lost: np.ndarray) -> Any:
        erased = np.zeros_like(sent)
        np.moveaxis(erased, -1, 0)[np.moveaxis(sent, -1, 0)] = lost
        word[erased] = 0
        return word, erased

    return Codec(
        lambda: code.encode(message),
        receive,
        lambda got: codec.decode(code, got[0], got[1], "exact", check=False),
        lambda out, _: out.message.tobytes(),
    )


def with_leopard(packets: list[bytes], extra: int) -> Codec:
    def receive(parity: list[bytes], lost: np.ndarray) -> Any:
        return _arrived(packets, lost[: len(packets)]), _arrived(parity, lost[len(packets) :])

    return Codec(
        lambda: leopard.encode(packets, extra),
        receive,
        lambda got: leopard.decode(len(packets), extra, *got),
        lambda out, got: b"".join(packet for _, packet in sorted((got[0] | out).items())),
    )


def with_raptorq(packets: list[bytes], extra: int) -> Codec:
    data = b"".join(packets)
    size = len(packets[0])

    def decode(got: list[bytes]) -> Any:
        decoder = raptorq.Decoder.with_defaults(len(data), size)
        return next(filter(None, map(decoder.decode, got)))

    def receive(sent: list[bytes], lost: np.ndarray) -> Any:
        assert len(sent) == len(lost)
        return list(_arrived(sent, lost).values())

    return Codec(
        lambda: raptorq.Encoder.with_defaults(data, size).get_encoded_packets(extra),
        receive,
        decode,
        lambda out, _: out,
    )


def with_zfec(packets: list[bytes], extra: int) -> Codec:
    """zfec's blocks hold at most 256 packets. These have 64 of data: about the least that tolerates the loss."""
    k = 64
    blocks = len(packets) // k
    parity = extra // blocks
    encoder = zfec.Encoder(k, k + parity)
    decoder = zfec.Decoder(k, k + parity)

    def receive(sent: list[list[bytes]], lost: np.ndarray) -> Any:
        masks = np.hstack(
            [lost[: len(packets)].reshape(blocks, k), lost[len(packets) :][: blocks * parity].reshape(blocks, -1)]
        )
        kept = [list(_arrived(block, mask).items())[:k] for block, mask in zip(sent, masks, strict=True)]
        return [([packet for _, packet in block], [index for index, _ in block]) for block in kept]

    return Codec(
        lambda: [encoder.encode(packets[block * k : (block + 1) * k]) for block in range(blocks)],
        receive,
        lambda got: [decoder.decode(*block) for block in got],
        lambda out, _: b"".join(packet for block in out for packet in block),
    )


def _arrived(packets: list[bytes], lost: np.ndarray) -> dict[int, bytes]:
    return {index: packets[index] for index in np.flatnonzero(~lost).tolist()}


def measure(rows: int, columns: int, size: int, runs: int) -> None:
    random = np.random.default_rng(0)
    message = random.integers(0, 256, (rows, columns, 1, size), dtype=np.uint8)
    packets = [packet.tobytes() for packet in message.reshape(-1, size)]
    data = message.tobytes()
    extra = int(codec.default_code().sent(rows, columns).sum()) - len(packets)
    rivals = {"Leopard": with_leopard, "raptorq": with_raptorq, "zfec": with_zfec}
    codecs = {"erasure2d": ours(message)} | {name: build(packets, extra) for name, build in rivals.items()}
    overheads = dict.fromkeys(codecs, extra / len(packets)) | {"zfec": extra // (len(packets) // 64) / 64}
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in (*codecs, "plain copy")}
    for _ in range(1 + runs):  # the first run only warms up
        lost = random.random(len(packets) + extra) < LOSS
        for name, rival in codecs.items():
            sent, encoding = timed(rival.encode)
            got = rival.receive(sent, lost)
            out, decoding = timed(rival.decode, got)
            assert rival.to_bytes(out, got) == data, f"{name} gave a wrong result"
            times[name].append((encoding, decoding))
            del sent, got, out
        copying = timed(message.copy)[1]
        times["plain copy"].append((copying, copying))

    medians = {
        name: [statistics.median(each) for each in zip(*pairs[1:], strict=True)] for name, pairs in times.items()
    }
    print(f"\n{rows} x {columns} packets of {size:,} B, median of {runs} runs\n")
    print("| Codec | Overhead | Encode, ms | x Leopard | Decode, ms | x Leopard |\n|---|---|---|---|---|---|")
    for name, pair in medians.items():
        cells = (f"{own * 1000:,.2f} | {own / base:.2f}" for own, base in zip(pair, medians["Leopard"], strict=True))
        print(f"| {name} | {overheads.get(name, 0):.1%} | {' | '.join(cells)} |")


if __name__ == "__main__":
    print(f"{LOSS:.0%} random loss; erasure2d decodes with check=False; kernel path: {codec.kernel_path()}")
    for case in CASES:
        measure(*case)
    print("\nOne long Reed-Solomon block, as Leopard's, tolerates slightly more loss than erasure2d at this overhead.")
