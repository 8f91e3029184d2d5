"""Finding out whether a JPEG holds all its pixels.

Where coded data ends too soon, the decoder makes up the rest and says nothing. So we also decode a copy with
filler after every stretch of coded data. The decoder skips the filler of a whole stretch, but turns that of
a short one into pixels. The file is whole if the filler changes no pixel.
"""

import io
import random
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from PIL import Image, JpegImagePlugin

from .jpeg_segments import ARITHMETIC, END, END_BYTES, SCAN, Segment, frame_of, join

_FIRST_RESTART = 0xD0
_RESTART = re.compile(rb"\xff[\xd0-\xd7]")
_NOISE = random.Random(0).randbytes(64).replace(b"\xff", b"\x7f")  # 0xFF would start a marker
_FINAL_ZEROS = bytes(64)  # an arithmetic coder leaves these out, even in a whole file
_BAND_ROWS = 32  # compared at a time, which keeps them in the cache
_ARRAY_BAND_BYTES = 2**21  # more for arrays: NumPy lets go of the GIL for each band, and must then wait for it


def load_and_verify(image: Image.Image, segments: list[Segment]) -> bool:
    """Load `image`, which was opened from `segments`. True if the decoder made up no pixel."""
    filler = _FINAL_ZEROS + _NOISE if frame_of(segments).marker in ARITHMETIC else _NOISE
    copy = open_bare(_with_filler(segments, filler))
    with ThreadPoolExecutor(1) as pool:  # both are decoded at the same time
        loading = pool.submit(copy.load)
        image.load()
        loading.result()
    bands = [(0, top, image.width, top + _BAND_ROWS) for top in range(0, image.height, _BAND_ROWS)]
    return all(image.crop(band).tobytes() == copy.crop(band).tobytes() for band in bands)


def verified_rgb(data: bytes, segments: list[Segment], width: int, height: int) -> np.ndarray | None:
    """The pixels of a Huffman-coded file in colour, or None if there is any doubt about them.

    imagecodecs has the same decoder as Pillow, libjpeg-turbo. But it writes straight into an array, and leaves
    the GIL to other threads meanwhile.
    """
    import imagecodecs  # slow to import

    def decode(file: bytes) -> np.ndarray:
        return imagecodecs.jpeg8_decode(file, outcolorspace="RGB", out=np.empty((height, width, 3), np.uint8))

    try:
        with ThreadPoolExecutor(1) as pool:
            decoding = pool.submit(decode, _with_filler(segments, _NOISE))
            pixels = decode(data)
            copy = decoding.result()
    except (imagecodecs.Jpeg8Error, ValueError):
        return None
    rows = max(1, _ARRAY_BAND_BYTES // pixels[0].nbytes)
    is_whole = all(np.array_equal(pixels[top : top + rows], copy[top : top + rows]) for top in range(0, height, rows))
    return pixels if is_whole else None


def open_bare(data: bytes) -> Image.Image:
    """Without looking for further pictures in the file."""
    image = JpegImagePlugin.JpegImageFile(io.BytesIO(data))
    image.decodermaxblock = len(data)  # the arithmetic decoder cannot pause for more input
    return image


def _with_filler(segments: list[Segment], filler: bytes) -> bytes:
    """The file with `filler` after every stretch of coded data, and with an end marker."""
    filled = [
        Segment(marker, _filled_scan(whole, filler) if marker == SCAN else whole)
        for marker, whole in segments
        if marker != END
    ]
    return join(filled, END_BYTES)


def _filled_scan(scan: bytes, filler: bytes) -> bytes:
    """Restart markers part the stretches. They are numbered anew, so that an absent stretch changes pixels too."""
    header_size = 2 + int.from_bytes(scan[2:4])
    parts = [scan[:header_size]]
    for number, stretch in enumerate(_RESTART.split(scan[header_size:])):
        parts += [stretch.rstrip(b"\xff"), filler, bytes([0xFF, _FIRST_RESTART + number % 8])]
    return b"".join([*parts, filler])  # the last filler stands for a stretch that was cut off whole
