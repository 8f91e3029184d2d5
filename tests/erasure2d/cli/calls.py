"""Calling the command."""

import contextlib
import re
import subprocess
import sys
import time

from erasure2d.cli import main
from tests.codec.kernels.processes import ROOT


def run(*words):
    return main([str(word) for word in words])


@contextlib.contextmanager
def started(*words, within=(), **options):
    """The command as a process of its own. `within` are words to go before it, such as those of a namespace."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [*within, sys.executable, "-m", "erasure2d", *map(str, words)], cwd=ROOT, **pipes, **options
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def names_in(folder):
    """Less the drafts of files that are being written, and the packets that are kept."""
    return sorted(path.name for path in folder.glob("[!.]*") if path.suffix != ".packets")


def kept_in(folder):
    return sorted(folder.glob("*.incomplete.packets"))


def contents_of(folder):
    return [(folder / name).read_bytes() for name in names_in(folder)]


def decode(packets, folder, out="out/"):
    (folder / "sent").write_bytes(b"".join(packets))
    return run("decode", folder / "sent", "--out", f"{folder}/{out}")


@contextlib.contextmanager
def receiving(out, *flags, listen="127.0.0.1:0", within=()):
    """The process once it listens, and its port."""
    with started("receive", "--listen", listen, "--out", out, *flags, within=within) as process:
        line = process.stdout.readline()
        assert "Nothing is encrypted or authenticated" in line, process.stderr.read()
        assert line.startswith("Listening on " + listen.rpartition(":")[0])
        yield process, int(re.search(r":(\d+)\. ", line)[1])
