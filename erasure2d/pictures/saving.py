"""Saving with Pillow. Its JPEG 2000 encoder holds Python's lock for seconds, and so stops every other thread."""

import contextlib
import io
import pickle
import subprocess
import sys
from typing import Any

from PIL import Image

_MANY_PIXELS = 1_000_000  # about a third of a second
_IN_ANOTHER_PROCESS = """
import io, pickle, sys
image, format, options = pickle.load(sys.stdin.buffer)
file = io.BytesIO()
image.save(file, format, **options)
sys.stdout.buffer.write(file.getvalue())
"""

spares_other_threads = False  # a server sets this, and large pictures are then saved by another process


def saved(image: Image.Image, format: str, **options: Any) -> bytes:
    """The file's bytes, which are the same either way."""
    if spares_other_threads and image.width * image.height > _MANY_PIXELS:
        words = [sys.executable, "-P", "-c", _IN_ANOTHER_PROCESS]  # -P: no file of the user's can hide a module
        request = pickle.dumps((image, format, options))
        with contextlib.suppress(OSError, subprocess.CalledProcessError):
            return subprocess.run(words, input=request, capture_output=True, check=True).stdout
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()
