"""Calling the command."""

import contextlib
import subprocess
import sys
import time

from erasure2d.cli import main
from tests.codec.kernels.processes import ROOT


def run(*words):
    return main([str(word) for word in words])


@contextlib.contextmanager
def started(*words, **options):
    """The command as a process of its own."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-m", "erasure2d", *map(str, words)], cwd=ROOT, **pipes, **options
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
    """Less the drafts of files that are being written."""
    return sorted(path.name for path in folder.glob("[!.]*"))
