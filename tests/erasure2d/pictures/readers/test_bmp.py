"""BMP files."""

import struct

import numpy as np
import pytest

from erasure2d import PictureError, load_picture
from tests.erasure2d.pictures.files import RGB

PIXELS = np.dstack([RGB, RGB[::-1, :, :1]])[:, :37]


def bmp(rows, depth, compression, masks=(), header=124, top_down=False):
    fields = struct.pack("<IiiHHI20x", header, 37, -len(rows) if top_down else len(rows), 1, depth, compression)
    fields = (fields + struct.pack(f"<{len(masks)}I", *masks)).ljust(header, b"\0")
    body = b"".join(row.tobytes() + bytes(-row.nbytes % 4) for row in rows[:: 1 if top_down else -1])
    return b"BM" + struct.pack("<I4xI", 14 + len(fields) + len(body), 14 + len(fields)) + fields + body


@pytest.mark.parametrize(
    ("depth", "masks"),
    [
        (16, (0xF00, 0xF0, 0xF, 0xF000)),
        (16, (0xF00, 0xF0, 0xF)),
        (16, (0xF800, 0x7E0, 0x1F)),
        (16, (0x1F, 0x3E0, 0x7C00, 0x8000)),
        (32, (0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000)),
        (32, (0xFF00, 0xFF000000, 0xFF, 0xFF0000)),
    ],
)
@pytest.mark.parametrize(("header", "top_down"), [(40, False), (124, True)])
def test_any_bit_fields(depth, masks, header, top_down):
    peaks = np.array([2 ** mask.bit_count() - 1 for mask in masks])
    values = np.rint(PIXELS[..., : len(masks)] / 255 * peaks).astype(int)
    words = (values * (np.array(masks) // peaks)).sum(axis=2).astype(f"<u{depth // 8}")
    file = bmp(words, depth, 6 if header == 40 and len(masks) == 4 else 3, masks, header, top_down)
    assert np.abs(load_picture(file) - values / peaks * 255).max() < 1
    with pytest.raises(PictureError, match="truncated or damaged"):
        load_picture(file[:-10])


@pytest.mark.parametrize(
    ("depth", "compression", "cause"), [(0, 4, "wraps a JPEG"), (64, 0, "depth"), (32, 11, "compression")]
)
def test_what_cannot_be_read_is_named(depth, compression, cause):
    with pytest.raises(PictureError, match=cause) as refusal:
        load_picture(bmp(np.zeros((4, 37), np.uint64), depth, compression))
    assert "damaged" not in str(refusal.value)
