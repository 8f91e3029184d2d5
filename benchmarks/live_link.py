"""The rate that `erasure2d receive` holds, and its memory, on 127.0.0.1: python -m benchmarks.live_link"""

import contextlib
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import psutil

from erasure2d import Receiver, file_packets, progressive_packets
from erasure2d.cli.transports.addresses import Address
from erasure2d.cli.transports.udp_sender import PacedSender

from .harness import photograph

MEGABITS = (5, 20, 50, 100, 200, 400, 800)
SECONDS = 3  # of sending, at each rate


@contextlib.contextmanager
def receiving(folder: Path) -> Iterator[tuple[psutil.Process, Address]]:
    """Its report goes to folder/log."""
    log = folder / "log"
    words = ["receive", "--listen", "127.0.0.1:0", "--out", str(folder / "out"), "--idle", "2"]
    with log.open("w") as output, subprocess.Popen([sys.executable, "-m", "erasure2d", *words], stdout=output) as child:
        while not (found := re.match(r"Listening on 127.0.0.1:(\d+)", log.read_text())):
            assert child.poll() is None
            time.sleep(0.05)
        yield psutil.Process(child.pid), Address("127.0.0.1", int(found[1]))


def send(packets: Iterable[bytes], to: Address, megabits: float) -> None:
    with contextlib.closing(PacedSender(to, megabits * 1e6)) as sender:
        for packet in packets:
            sender.wait_for_turn(len(packet))
            sender.send(packet)


def holds(megabits: float, packet_size: int) -> bool:
    """Each file is sent with just the packets that complete it, a fifth of them repairs. So any drop shows."""
    packets: list[bytes] = []
    files = 0
    while len(packets) * packet_size * 8 < megabits * 1e6 * SECONDS:
        random = np.random.default_rng(files)
        arriving = [each for each in file_packets(random.bytes(300_000), packet_size) if random.random() > 0.2]
        receiver = Receiver()
        needed = [each for each in arriving if not receiver.complete and receiver.feed(each)]
        if receiver.complete:
            packets += needed
        files += 1
    with tempfile.TemporaryDirectory() as name, receiving(Path(name)) as (_, to):
        start = time.perf_counter()
        send(packets, to, megabits)
        reached = len(packets) * packet_size * 8e-6 / (time.perf_counter() - start)
        time.sleep(0.5)
        report = (Path(name) / "log").read_text()
    taken = sum(int(count.replace(",", "")) for count in re.findall(r"checksum. Packets: ([\d,]+)", report))
    print(f"  {reached:.0f} Mbit/s: {taken:,} of {len(packets):,} packets were in complete files 0.5 s after the last")
    return taken == len(packets)


def memory(title: str, share_sent: float) -> None:
    picture = photograph(512, 512)
    budgeted = [list(progressive_packets(picture ^ np.uint8(number), 65_536)) for number in range(100)]
    with tempfile.TemporaryDirectory() as name, receiving(Path(name)) as (process, to):
        sizes = [process.memory_info().rss]
        for number in range(1000):
            is_file = number % 10 > 0
            packets = list(file_packets(np.random.default_rng(number).bytes(1_000_000))) if is_file else budgeted.pop()
            send(packets[: round(len(packets) * share_sent)], to, 150)
            if number % 200 == 199:
                sizes.append(process.memory_info().rss)
    megabytes = ", ".join(f"{size / 2**20:.0f}" for size in sizes)
    print(f"{title}, MB at the start and after each 200 pictures: {megabytes}")


if __name__ == "__main__":
    for size in (1200, 256):
        print(f"Packets of {size} bytes")
        for megabits in MEGABITS:
            if not holds(megabits, size):
                break
    memory("All complete", 1)
    memory("None complete", 0.5)
