"""The time and memory of `load_trace`, on ordinary files and at its limits: python -m benchmarks.traces [NAME ...]"""

import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

from channel.traces.load import MAX_FILE_BYTES

PING = "64 bytes from 192.0.2.7: icmp_seq={short} ttl=57 time={time:.1f} ms\n"
RTP = '"{n}","{clock:.6f}","192.0.2.7","192.0.2.8","RTP","214","PT=ITU-T G.711 PCMU, SSRC=0x1A2B3C4D, Seq={short}"\n'
# Each file has a header, a line for each packet that arrived, and so many packets, or as many as the limit allows.
FILES = {
    "csv": ("time,seq,size\n", "{clock:.2f},{short},1200\n", 864_000),
    "day of pings": ("", PING, 86_400),
    "20 MB of flags": ("", "0\n" * 999 + "1\n", 10_204),
    "most flags": ("", "0\n" * 999 + "1\n", 51_020),
    "most numbers": ("", "{short}\n", None),
    "most csv": ("time,seq,size\n", "{clock:.2f},{short},1200\n", None),
    "most pings": ("", PING, None),
    "most Windows pings": ("", "Reply from 192.0.2.7: bytes=32 time={time:.0f}ms TTL=57\n", None),
    "most Wireshark": ("", RTP, None),
}
# A new process reads each file, so its time includes the imports. Linux gives the peak of its memory.
READ = """
import sys, time, channel
packets = len(channel.load_trace(sys.argv[1]).lost)
peak = next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(f"{packets:12,} packets {time.process_time():5.1f} s {peak // 1024:5} MB")
"""


def write(path: Path, header: str, line: str, packets: int | None) -> None:
    with path.open("w", newline="") as file:
        size = file.write(header)
        for n in itertools.islice(itertools.count(1), packets):
            if size > MAX_FILE_BYTES - 2 * len(line) - 20:
                break
            if n % 50:
                size += file.write(line.format(n=n, short=n % 2**16, clock=n / 50, time=10 + n % 499 / 10))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trace.txt")
        for name in sys.argv[1:] or FILES:
            write(path, *FILES[name])
            print(f"{name:20}{path.stat().st_size / 2**20:6.1f} MB", end="", flush=True)
            subprocess.run([sys.executable, "-c", READ, path], check=True)
