"""Saving with Pillow. Its JPEG 2000 encoder holds Python's lock for seconds, and so stops every other thread.

That would stop a pool's worker from noticing a killed server too. Such a worker also imports the server's script again.
"""

import atexit
import contextlib
import io
import os
import pickle
import subprocess
import sys
from typing import Any

from PIL import Image

_MANY_PIXELS = 500_000  # about a sixth of a second
_IN_ANOTHER_PROCESS = """
import ctypes, io, os, pickle, signal, sys
if sys.platform == "linux":  # which can end this process even if the server is killed
    ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
    if os.getppid() != int(sys.argv[1]):
        sys.exit("the server has ended already")
image, format, options = pickle.load(sys.stdin.buffer)
file = io.BytesIO()
image.save(file, format, **options)
sys.stdout.buffer.write(file.getvalue())
"""

spares_other_threads = False  # a server sets this, and large pictures are then saved by another process
_encoders: set[subprocess.Popen[bytes]] = set()  # that are running


def saved(image: Image.Image, format: str, **options: Any) -> bytes:
    """The file's bytes, which are the same either way."""
    if spares_other_threads and image.width * image.height > _MANY_PIXELS:
        with contextlib.suppress(OSError):
            return _saved_by_another_process(pickle.dumps((image, format, options)))
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def _saved_by_another_process(request: bytes) -> bytes:
    # -P: no file of the user's can hide a module
    words = [sys.executable, "-P", "-c", _IN_ANOTHER_PROCESS, str(os.getpid())]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as encoder:
        _encoders.add(encoder)
        data, _ = encoder.communicate(request)
    if encoder not in _encoders:
        raise SystemExit  # which ends only this thread, and quietly
    _encoders.discard(encoder)
    if encoder.returncode:
        raise OSError(f"the encoder has ended with status {encoder.returncode}")
    return data


@atexit.register
def _end_encoders() -> None:
    while _encoders:
        _encoders.pop().kill()
