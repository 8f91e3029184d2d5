"""Writing PNG files, and knowing them again."""

import io

import imagecodecs
import numpy as np
import pytest
from PIL import Image

from erasure2d.cli import main
from erasure2d.pictures.png import is_from_png_bytes, png_bytes
from erasure2d.pipeline import transmission
from tests.erasure2d.scenes import ASTRONAUT, noise
from tests.reference import PICTURES


@pytest.mark.parametrize("shape", [(1, 1), (5000, 1), (300, 200), (1, 1_000_001), (1_000_001, 1)])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_noise_of_any_shape_is_written_with_its_profile_and_known_again(shape, dtype):
    pixels = noise(shape, dtype)[::-1]
    data = png_bytes(pixels, b"a profile")
    image = Image.open(io.BytesIO(data))
    assert np.array_equal(image, pixels)
    assert image.info == {"icc_profile": b"a profile"}
    assert is_from_png_bytes(data)


def test_a_file_of_the_first_release_is_ours():
    data = bytes.fromhex(
        "89504e470d0a1a0a0000000d4948445200000003000000020800000000b81f39c600000010494441"
        "5478016362606462626666060000420011df61a6440000000049454e44ae426082"
    )
    assert is_from_png_bytes(data)


@pytest.mark.parametrize("row_filter", ["NONE", "SUB", "UP", "ALL"])
def test_another_programs_file_from_libpng_is_not_ours(row_filter):
    assert not is_from_png_bytes(imagecodecs.png_encode(ASTRONAUT, filter=imagecodecs.PNG.FILTER[row_filter]))


def test_run_and_its_figure_tell_of_a_change_with_the_verdict(tmp_path, capsys, monkeypatch):
    drawn, figure = [], transmission.figure
    monkeypatch.setattr(transmission, "figure", lambda *given: drawn.append(given) or figure(*given))
    assert main(["run", str(PICTURES / "cmyk.jpg"), "--out", str(tmp_path)]) == 0
    (verdict,) = (line for line in "".join(capsys.readouterr()).splitlines() if "packets lost" in line)
    assert "CMYK" in verdict
    assert "CMYK" in drawn[0][1]
