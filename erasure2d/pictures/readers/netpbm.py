"""PBM, PGM and PPM. Pillow would cut deep colour to 8 bits, so it decodes only bitmaps, and NumPy the others."""

import io
import re

import numpy as np
from PIL import PpmImagePlugin

from erasure2d.pictures.errors import DamagedError

from .pillow import header_of
from .stored import FIRST_FRAME, Header, Stored


def open_netpbm(data: bytes) -> Header:
    image = PpmImagePlugin.PpmImageFile(io.BytesIO(data))
    if image.mode == "1":
        return header_of(image)
    decoder, _, start, arguments = image.tile[0]
    peak = arguments[-1] if isinstance(arguments, tuple) else 65535 if image.mode == "I" else 255
    start += data[2:4] == data[start - 1 : start + 1] == b"\r\n"  # Pillow ends the header between these two
    shape = (image.height, image.width, len(image.getbands()))
    count = shape[0] * shape[1] * shape[2]
    dtype = np.dtype(np.uint8 if peak < 256 else np.uint16)
    is_text = decoder == "ppm_plain"

    def decode() -> Stored:
        if is_text:
            text, further, _ = re.sub(rb"#[^\r\n]*", b" ", data[start:]).partition(b"P")
            samples = np.fromstring(text.strip(), np.uint32, sep=" ")[:count]
        else:
            samples = np.frombuffer(data, dtype.newbyteorder(">"), count, start)
            further = data[start + samples.nbytes :].lstrip()[:1]
        if len(samples) < count or samples.max() > peak:
            raise DamagedError(f"it does not hold {count:,} samples from 0 to {peak}")
        return Stored(samples.astype(dtype).reshape(shape), [FIRST_FRAME] if further == b"P" else [], peak=peak)

    return Header(*image.size, shape[2] * dtype.itemsize, decode, is_plain=not is_text and peak in (255, 65535))
