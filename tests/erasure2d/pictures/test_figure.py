"""One image for a slide."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

import codec
from channel import RandomLoss, RowBurst
from erasure2d import transmit
from erasure2d.pictures.colour import profile_for_primaries
from erasure2d.pictures.figure import Panel, figure
from erasure2d.pictures.screen import LOST_COLOURS

GREEN = (0, 200, 0)


@pytest.fixture
def written(monkeypatch):
    """Each line of text, and whether it fits its place."""
    lines, draw = [], ImageDraw.ImageDraw.text

    def text(pen, place, line, colour, font, **options):
        lines.append(line)
        assert options or place[0] + font.getlength(line) <= pen.im.size[0]
        draw(pen, place, line, colour, font, **options)

    monkeypatch.setattr(ImageDraw.ImageDraw, "text", text)
    return lines


def where(image, *colours):
    return np.any([(np.asarray(image) == colour).all(axis=2) for colour in colours], axis=0)


@pytest.mark.parametrize("loss", [0.3, 0.7])
def test_a_transmission_has_three_pictures_under_their_own_holes_and_its_words(loss, written):
    result = transmit(np.full((256, 256, 3), GREEN, np.uint8), RandomLoss(loss) | RowBurst(3, 2), seed=4)
    image = result.figure()
    assert (image.mode, image.width) == ("RGB", 1600)
    striped, green = (np.array_split(where(image, *colours), 3, axis=1) for colours in (LOST_COLOURS, [GREEN]))
    shares = [holes.sum() / (holes.sum() + rest.sum()) for holes, rest in zip(striped, green, strict=True)]
    assert shares == pytest.approx([0, result.lost_pixels.mean(), result.missing_pixels.mean()], abs=0.02)
    assert written[:3] == ["Original", "Damaged", "Restored"]
    text = " ".join(written)
    assert ("restored bit for bit" in text) == result.exact == (loss == 0.3)
    for words in (
        f"{result.packets_lost:,} of",
        "rate 1/2 over GF(2 8 )",
        "4 x 4, interleaved",
        f"{loss:.0%} of",
        "Seed 4",
    ):
        assert words in text


@pytest.mark.parametrize("shape", [(1, 1), (1, 3000, 2), (3000, 1, 4), (90, 300, 3), (1700, 900, 3)])
def test_a_picture_of_any_shape_and_depth_keeps_its_proportions(shape):
    image = transmit(np.full(shape, 2**16 - 1, np.uint16), RandomLoss(1), tile=64).figure()
    rows, columns = np.nonzero(where(image, *LOST_COLOURS))
    assert (image.width, image.height < 2200) == (1600, True)
    is_stacked = shape[1] >= 2.5 * shape[0]
    height, width = len(set(rows)) / (2 if is_stacked else 1), len(set(columns)) / (1 if is_stacked else 2)
    assert min(height, width) == pytest.approx(max(1, max(height, width) * min(shape[:2]) / max(shape[:2])), abs=1)


def test_one_lost_pixel_of_a_large_picture_shows():
    holes = np.zeros((800, 800), bool)
    holes[401, 401] = True
    panel = Panel("A", np.zeros((800, 800, 1), np.uint8), holes=holes)
    assert where(figure([panel] * 4, "", ""), *LOST_COLOURS).sum() >= 4


def test_a_profile_is_applied_a_missing_picture_is_named_and_long_words_wrap(written):
    red = Panel("Red", np.full((8, 8, 3), (234, 51, 35), np.uint8), profile_for_primaries(12), caption="words " * 60)
    image = figure([red, Panel("None", None)], "A verdict. " * 40, "")
    assert image.getpixel((200, 200)) == pytest.approx((255, 0, 0), abs=4)
    assert "No picture" in written
    assert "Magenta" not in " ".join(written)


def test_a_code_that_is_not_systematic_explains_its_damaged_picture(written):
    transmit(np.zeros((16, 16), np.uint8), RandomLoss(0.1), codec.construction_2(field=8), interleave=False).figure()
    assert all(words in " ".join(written) for words in ("without a code", "plain order"))


@pytest.mark.parametrize("shape", [(1700, 1700), (1500, 1500), (700, 3000)])
def test_a_large_picture_looks_like_one_that_was_scaled_straight_down(shape):
    rows, columns = np.indices(shape)
    waves = (127 + 127 * np.sin((rows + columns) * 400 / shape[1])).astype(np.uint8)
    sheet = np.asarray(transmit(waves, RandomLoss(0), tile=64).figure().convert("L"), float)
    width = 501 if shape[0] == shape[1] else 1552
    smooth = np.asarray(Image.fromarray(waves).resize((width, round(width * shape[0] / shape[1])), Image.LANCZOS))
    assert abs(sheet[66:266, 24 : 24 + width] - smooth[:200]).mean() < 4


def test_a_power_is_raised_however_it_is_written_and_a_long_name_is_cut(written):
    panel = Panel("Original", np.zeros((8, 8, 1), np.uint8), name="holiday " * 40)
    caret, raised, level = (figure([panel] * 3, "", text) for text in ("GF(2^16)", "GF(2¹⁶)", "GF(216)"))
    assert caret == raised != level
    assert "16" in written
    assert written[1].endswith("...")


def test_a_name_stands_whole_on_the_line_of_its_title():
    panel = Panel("Original", np.zeros((8, 8, 1), np.uint8))
    plain, named = (np.asarray(figure([each], "", "")) for each in (panel, panel._replace(name="HELLO")))
    rows = np.flatnonzero((plain != named).any(axis=(1, 2)))
    title_rows = np.flatnonzero((plain[:60, :40] < 255).any(axis=(1, 2)))  # those of the O
    assert len(rows) > 12
    assert abs(rows[-1] - title_rows[-1]) <= 2
