"""Running kernels in a new process."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[3]


ENCODE = """
import numpy as np, codec
message = np.random.default_rng(0).integers(0, 65536, (3, 3, 1, 333), dtype=np.uint16)
words = codec.systematic_code(2, 1, 1, 1, 16).encode(message), codec.default_code().encode(message & 255)
answer = f"{codec.kernel_path()} {sum(int(word.sum()) for word in words)}"
"""


def run_python(source, **environment):
    """The source goes by standard input, as a command line on Windows holds only 32,767 characters."""
    done = subprocess.run(
        [sys.executable, "-"], input=source, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()
