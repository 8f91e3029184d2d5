"""The memory that reading takes, against what a file's header lets us foretell."""

import io
import subprocess
import sys
import tracemalloc

import imagecodecs
import numpy as np
import pillow_heif
import pytest
import tifffile
from PIL import Image, ImageFile

from erasure2d import PictureError, load_picture
from erasure2d.pictures.intake import memory_to_read
from erasure2d.pictures.png import png_bytes
from tests.codec.kernels.processes import ROOT
from tests.reference import PICTURES

PEAK = r"""
import re, sys, tifffile, imagecodecs
from erasure2d import load_picture
def megabytes(name):
    return int(re.search(name + r":\s+(\d+)", open("/proc/self/status").read())[1]) / 1024
data = sys.stdin.buffer.read()
before = megabytes("VmRSS")
load_picture(data)
print(megabytes("VmHWM") - before)
"""


def by_pillow(kind, mode="RGB", **options):
    def write(file, pixels):
        exif = Image.Exif()
        exif[0x0112] = 6
        Image.fromarray(pixels).convert(mode).save(file, kind, exif=exif, **options)

    return write


WRITERS = {
    "JPEG": by_pillow("JPEG"),
    "progressive JPEG": by_pillow("JPEG", progressive=True, subsampling=0),
    "CMYK JPEG": by_pillow("JPEG", "CMYK", progressive=True),
    "PNG": by_pillow("PNG", "RGBA", compress_level=1),
    "PNG with a key": by_pillow("PNG", transparency=(0, 0, 0), compress_level=1),
    "deep PNG": lambda file, pixels: file.write(png_bytes(pixels[..., :2].astype(np.uint16))),
    "WebP": by_pillow("WEBP", "RGBA", lossless=True, method=0),
    "GIF": by_pillow("GIF", "L"),
    "BMP": by_pillow("BMP"),
    "BMP with a palette": by_pillow("BMP", "P"),
    "AVIF": by_pillow("AVIF", speed=10),
    "HEIC": lambda file, pixels: pillow_heif.from_pillow(Image.fromarray(pixels)).save(
        file, enc_params={"preset": "ultrafast"}
    ),
    "1-bit PNG": by_pillow("PNG", "1"),
    "deep TIFF": lambda file, pixels: tifffile.imwrite(file, pixels.astype(np.uint16), compression="zlib"),
    "PPM": by_pillow("PPM"),
    "TIFF": by_pillow("TIFF", compression="tiff_lzw"),
    "float TIFF": lambda file, pixels: tifffile.imwrite(file, pixels * 1.0, photometric="rgb", compression="zlib"),
    "TIFF in one large tile": lambda file, pixels: tifffile.imwrite(
        file, pixels, tile=(4096, 4096), compression="zlib"
    ),
    "10-bit PGM": lambda file, pixels: file.write(
        b"P5 %d %d 1023 " % pixels.shape[1::-1] + pixels[..., 0].astype(">u2").tobytes()
    ),
}


def written(kind, size):
    WRITERS[kind](file := io.BytesIO(), np.asarray(Image.radial_gradient("L").resize(size).convert("RGB")))
    return file.getvalue()


@pytest.mark.parametrize("kind", WRITERS)
def test_the_arrays_of_reading_take_no_more_than_was_foretold(kind):
    data = written(kind, (900, 600))
    load_picture(data)  # The first reading imports the decoder.
    tracemalloc.start()
    load_picture(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < memory_to_read(data) + 2**18


@pytest.mark.parametrize("kind", ["BMP", "PNG", "PPM", "TIFF"])
def test_a_plain_file_is_put_at_little_more_than_itself_and_its_pixels(kind):
    Image.new("RGB", (900, 600)).save(file := io.BytesIO(), kind)
    assert 1 < (memory_to_read(file.getvalue()) - len(file.getvalue())) / (900 * 600 * 3) < 1.5


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("kind", WRITERS)
def test_reading_takes_no_more_than_was_foretold(kind):
    data = written(kind, (3000, 2000))
    done = subprocess.run([sys.executable, "-c", PEAK], input=data, cwd=ROOT, capture_output=True, check=True)
    foretold = memory_to_read(data) / 2**20
    assert foretold / 7 < float(done.stdout) < foretold + 10


@pytest.mark.parametrize(
    "name", ["cmyk.jpg", "grey16.png", "animated_gif.gif", "animated_webp.webp", "odd_width.bmp", "float32.tif"]
)
def test_asking_decodes_nothing_and_reading_works_afterwards(name, monkeypatch):
    data = (PICTURES / name).read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(ImageFile.ImageFile, "load", pytest.fail)
        patch.setattr(tifffile.TiffPage, "asarray", pytest.fail)
        for decoder in ("png_decode", "jpeg8_decode", "bmp_decode"):
            patch.setattr(imagecodecs, decoder, pytest.fail)
        foretold = memory_to_read(data)
    assert foretold > load_picture(data).nbytes


def test_a_1_bit_png_is_put_at_little_more_than_its_pixels():
    Image.new("1", (4000, 3000)).save(file := io.BytesIO(), "PNG")
    assert 12e6 < memory_to_read(file.getvalue()) < 26e6


def test_a_bad_header_is_refused_as_in_reading():
    with pytest.raises(PictureError, match="PDF is not a supported format"):
        memory_to_read((PICTURES / "document.pdf").read_bytes())
