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
        (32, (0xFF00, 0xFF000000, 0xFF, 0xFF0000)),
    ],
)
@pytest.mark.parametrize(("header", "top_down"), [(40, False), (124, True)])
def test_any_bit_fields(depth, masks, header, top_down):
    peaks = np.array([2 ** mask.bit_count() - 1 for mask in masks])
    values = np.rint(PIXELS[..., : len(masks)] / 255 * peaks).astype(int)
    words = (values * (np.array(masks) // peaks)).sum(axis=2).astype(f"<u{depth // 8}")
    file = bmp(words, depth, 3, masks, max(header, 40 if len(masks) == 3 else 56), top_down)
    assert np.abs(load_picture(file) - values / peaks * 255).max() < 1
    with pytest.raises(PictureError, match="truncated or damaged"):
        load_picture(file[:-10])


@pytest.mark.parametrize(
    ("depth", "compression", "masks", "header", "cause"),
    [
        (0, 4, (), 124, "compression 4"),
        (64, 0, (), 124, "depth of 64"),
        (24, 0, (), 12, "OS/2"),
        (32, 3, (0x3FF00000, 0xFFC00, 0x3FF), 124, "more than 8 bits"),
    ],
)
def test_what_cannot_be_read_is_named(depth, compression, masks, header, cause):
    with pytest.raises(PictureError, match=cause) as refusal:
        load_picture(bmp(np.zeros((4, 37), np.uint64), depth, compression, masks, header))
    assert "damaged" not in str(refusal.value)


def packed(indices, depth):
    return np.packbits(np.unpackbits(indices[:, None], axis=1)[:, 8 - depth :]).tobytes()


def coded_row(indices, depth, has_runs):
    if not has_runs:
        return packed(indices, depth) + bytes(-len(packed(indices, depth)) % 4)
    literal = packed(indices[:5], depth)  # three or five bytes, so it needs one of padding
    runs = b"".join(b"\1" + packed(index, depth) for index in indices[5:, None])
    return b"\0\5" + literal + b"\0" + runs + b"\0\0"


@pytest.mark.parametrize("header", [40, 52, 56, 64, 108, 124])
@pytest.mark.parametrize(("depth", "compression"), [(1, 0), (4, 0), (8, 0), (4, 2), (8, 1)])
def test_the_table_of_palettes(depth, compression, header):
    greys = np.arange(256, dtype=np.uint8).repeat(3).reshape(-1, 3)
    for colours in (greys[[0, 255]], greys[[255, 0]], greys[:2], greys, RGB.reshape(-1, 3)):
        palette = colours[: 2**depth]
        indices = (RGB[:4, :11, 0].astype(int) % len(palette)).astype(np.uint8)
        fields = struct.pack("<IiiHHI12xI", header, 11, 4, 1, depth, compression, len(palette))
        fields = fields.ljust(header, b"\0") + np.pad(palette[:, ::-1], ((0, 0), (0, 1))).tobytes()
        body = b"".join(coded_row(row, depth, compression != 0) for row in indices[::-1])
        file = b"BM" + struct.pack("<8xI", 14 + len(fields)) + fields + body
        if compression and palette.tolist() == greys[[0, 255]].tolist():
            with pytest.raises(PictureError, match="run-length compression of black and white"):
                load_picture(file)
            continue
        picture = load_picture(file)
        assert (np.atleast_3d(picture) == palette[indices]).all()
        assert not picture.notes
        with pytest.raises(PictureError, match="truncated or damaged"):
            load_picture(file[:-6])
