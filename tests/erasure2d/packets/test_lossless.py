"""Lossless copies on a budget: that they are exact, what spare bytes buy, and line art as a file."""

import io
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image
from skimage import data

from benchmarks.text_page import text_page
from erasure2d import Picture, load_picture, progressive_packets
from erasure2d.experiments.measures import psnr
from erasure2d.packets.budget.sender import prepare_picture
from erasure2d.packets.files.header import FILE, LAYERED
from erasure2d.packets.files.label import PictureLabel
from erasure2d.pictures import lossless_files
from erasure2d.pictures.colour import profile_for_primaries
from tests.erasure2d.scenes import ASTRONAUT, noise, squares

from .fuzz_packets import joined, packets_of
from .plain_receiver import pieces_of, source_of
from .receiving import fed, surviving
from .test_format_2 import stored

FACE = np.asarray(ASTRONAUT[40:200, 140:320])
TEXT = text_page(600, 400)
MAGENTA_AND_GREEN = ((255, 0, 255), (0, 255, 0))


def assert_exact(receiver, picture):
    assert receiver.exact
    assert (receiver.restored.shape, receiver.restored.dtype) == (picture.shape, picture.dtype)
    assert np.array_equal(receiver.restored, picture)


def awkward_picture(kind, channels, dtype, dice):
    shape, top = (*dice.integers(20, 70, 2), channels or 1), np.iinfo(dtype).max
    extreme = dice.integers(2, size=shape[2]) * top
    side = dice.choice([1, 2, 3, 5, 8])
    rows, columns = np.indices(shape[:2]) // side
    pixels = {
        "flat": np.broadcast_to(extreme, shape),
        "checkerboard": np.where((rows + columns)[..., None] % 2, extreme, top - extreme),
        "squares": np.where(dice.integers(2, size=(70, 70, 1))[rows, columns], extreme, top - extreme),
        "noise": dice.integers(top + 1, size=shape),
        "extremes": dice.integers(2, size=shape) * top,
    }[kind].astype(dtype)
    return pixels if channels else pixels[..., 0]


@pytest.mark.parametrize("kind", ["flat", "checkerboard", "squares", "noise", "extremes"])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_what_is_called_lossless_is_exact(kind, dtype):
    for seed, channels in enumerate([0, 1, 2, 3, 3, 3, 3, 4]):
        picture = awkward_picture(kind, channels, dtype, np.random.default_rng(seed))
        for budget in (3 * picture.nbytes + 3000, 10**6):
            budgeted = prepare_picture(picture, budget, 256, 0.2)
            assert budgeted.is_lossless
            assert_exact(fed(budgeted.sending.packets()), picture)


def test_red_and_green_squares_arrive_exact():
    assert_exact(fed(progressive_packets(squares(), 2**20)), squares())


@pytest.mark.parametrize("colours", [MAGENTA_AND_GREEN, ((255, 0, 0), (0, 255, 255)), ((0, 0, 255), (255, 255, 0))])
def test_lossy_layers_do_not_overflow(colours, monkeypatch):
    monkeypatch.setattr("erasure2d.packets.budget.sender.lossless_copy", lambda *_: None)
    picture = squares(12, 120, colours)
    assert psnr(picture, fed(progressive_packets(picture, 10**5)).restored) > 50


def test_a_photograph_that_overflows_goes_as_a_file_or_else_is_called_lossy(monkeypatch):
    picture = FACE.copy()
    picture[:96, :96] = squares(12, 96, MAGENTA_AND_GREEN, seed=5)
    budgeted = prepare_picture(picture, 62_000, 256, 0.2, fade_first=False)
    assert (budgeted.sending.kind, budgeted.is_lossless) == (FILE, True)
    assert "nothing of it would come through" in budgeted.price
    assert_exact(fed(surviving(list(budgeted.sending.packets()), 0.2, 0)), picture)

    assert not prepare_picture(picture, 100_000, 256, 0.2).is_lossless
    monkeypatch.setattr(lossless_files, "_webp_bytes", lambda *_: b"RIFF, but no picture")
    budgeted = prepare_picture(picture, 62_000, 256, 0.2, fade_first=False)
    assert not budgeted.is_lossless
    assert psnr(picture, fed(budgeted.sending.packets()).restored) > 40


def test_a_receiver_says_that_a_lossless_copy_is_wrong():
    size = int.from_bytes(stored("wrong_lossless_copy.packets", 5)[0][3:])
    receiver = fed(stored("wrong_lossless_copy.packets", size))
    assert (receiver.complete, receiver.exact, receiver.restored.shape) == (True, False, (24, 24, 3))
    assert "the picture is wrong" in receiver.verdict()
    assert "has the sender's checksum" not in receiver.verdict()


def test_spare_bytes_go_to_repair_and_then_stay_unsent():
    budgets = (70_000, 80_000, 120_000, 250_000, 10**6, 10**9)
    copies = [prepare_picture(FACE, budget, 256, 0.2, fade_first=False) for budget in budgets]
    assert all(copy.is_lossless and copy.sending.kind == LAYERED for copy in copies)
    sizes = [copy.sending.packet_count * 256 for copy in copies]
    assert all(0.95 * budget < size <= budget for size, budget in zip(sizes[:4], budgets, strict=False))
    assert sizes[4] == sizes[5] < 500_000
    assert [copy.price is not None for copy in copies] == [True, True, False, False, False, False]


@pytest.mark.parametrize(("packets", "is_lossless"), [(8, False), (10, True)])
def test_a_copy_too_small_to_divide_needs_ample_repair(packets, is_lossless):
    icon = noise((20, 20, 3))
    assert prepare_picture(icon, packets * 1200, 1200, 0.2, fade_first=False).is_lossless
    assert prepare_picture(icon, packets * 1200, 1200, 0.2).is_lossless == is_lossless


@pytest.mark.medium
@pytest.mark.parametrize(("kilobytes", "loss"), [(1024, 0.4), (2048, 0.7)])
def test_the_astronaut_spends_its_budget(kilobytes, loss):
    packets = list(progressive_packets(ASTRONAUT, kilobytes * 1024, 256))
    assert 0.99 * kilobytes < len(packets) / 4 <= kilobytes
    for seed in range(3):
        assert_exact(fed(surviving(packets, loss, seed)), ASTRONAUT)


@pytest.mark.parametrize(
    "picture",
    [
        TEXT,
        TEXT[..., None],
        np.dstack([TEXT, 255 - TEXT]),
        np.dstack([TEXT, TEXT // 2, 255 - TEXT]),
        np.dstack([TEXT, TEXT // 2, 255 - TEXT, TEXT]),
        np.dstack([TEXT, TEXT, TEXT, np.full_like(TEXT, 255)]),
        TEXT * np.uint16(251),
        np.dstack([TEXT, TEXT // 2, 255 - TEXT]) * np.uint16(251),
        np.tile(TEXT[40:72], 28),
    ],
    ids=[
        "grey",
        "one channel",
        "grey, alpha",
        "RGB",
        "under alpha 0",
        "opaque",
        "deep",
        "deep RGB",
        "too wide",
    ],
)
def test_line_art_is_still_a_picture_to_the_caller(picture):
    budgeted = prepare_picture(picture, 65_536, 256, 0.2)
    receiver = fed(surviving(list(budgeted.sending.packets()), 0.5, 0))
    assert budgeted.sending.kind == FILE
    assert_exact(receiver, picture)
    assert receiver.content().extension == ".png"
    assert not receiver.missing_pixels.any()
    with pytest.raises(ValueError, match="hold a picture"):
        _ = receiver.data


def test_line_art_goes_as_a_file_from_where_any_half_restores_it():
    sources = len(prepare_picture(TEXT, 10**6, 256, 0.2).sending.source)
    least = (2 * sources + 2) * 256
    assert not fed(progressive_packets(TEXT, least - 1, 256)).exact
    packets = list(progressive_packets(TEXT, least, 256))
    dice = np.random.default_rng(0)
    halves = [packets[start : start + sources + 1] for start in range(sources + 2)]
    halves += [[packets[index] for index in dice.permutation(len(packets))[: sources + 1]] for _ in range(20)]
    assert all(fed(half).exact for half in halves)


@pytest.mark.parametrize(("planned", "borne"), [(0, 0.8), (0.9, 0.9)])
@pytest.mark.parametrize("picture", [TEXT, FACE[:50, :50], noise((8, 8, 3))], ids=["a file", "layers", "one layer"])
def test_repair_goes_up_to_what_bears_80_percent_or_the_planned_loss(picture, planned, borne):
    packets = list(progressive_packets(picture, 10**9, 256, planned))
    assert sum(not fed(surviving(packets, borne, seed)).complete for seed in range(100)) <= 1
    assert sum(not fed(surviving(packets, 1 - (1 - borne) / 3, seed)).complete for seed in range(100)) > 10


def test_a_plain_receiver_gets_an_ordinary_file_with_no_metadata_but_the_profile():
    picture = Picture(np.dstack([TEXT, TEXT // 2, TEXT]), ("A private note.",), profile_for_primaries(12))
    packets = surviving(list(progressive_packets(picture, 40_000)), 0.4, 0)
    file = pieces_of(source_of(packets))[0]
    image = Image.open(io.BytesIO(file))
    assert np.array_equal(image, picture)
    assert image.info["icc_profile"] == fed(packets).restored.icc_profile == picture.icc_profile
    assert not {"exif", "xmp"} & set(image.info)
    assert b"private" not in file


@pytest.mark.parametrize("photograph", [FACE, data.moon()[:200, :200], FACE * np.uint16(257)])
def test_a_photograph_stays_in_layers_even_if_its_file_is_the_smaller(photograph):
    budgeted = prepare_picture(photograph, 10**7, 256, 0.2)
    assert (budgeted.sending.kind, budgeted.is_lossless) == (LAYERED, True)


def test_a_large_photograph_is_given_up_after_a_sample(monkeypatch):
    tried, write = [], lossless_files._webp_bytes
    monkeypatch.setattr(lossless_files, "_webp_bytes", lambda pixels, _: tried.append(pixels.size) or write(pixels, _))
    photograph = np.tile(ASTRONAUT, (4, 1, 1))
    assert lossless_files.lossless_file(photograph, None, 32_000) is None
    assert sum(tried) <= photograph.size / 16


def labelled(label, file=None):
    file = file or lossless_files.lossless_file(FACE[:9, :7], None, 10**6)
    return fed(packets_of(FILE, joined([file, label]))), file


@pytest.mark.parametrize(
    "claim", [{"height": 7, "width": 9}, {"height": 2**32 - 1}, {"height": 0}, {"channels": 5}, {"deep": True}]
)
def test_a_file_that_belies_its_label_stays_a_file(claim):
    receiver, file = labelled(PictureLabel.of(FACE[:9, :7])._replace(**claim).to_bytes())
    assert (receiver.exact, receiver.data) == (True, file)


def test_another_second_piece_or_another_format_is_a_plain_file():
    assert np.array_equal(load_picture(labelled(b"something else")[0].data), FACE[:9, :7])
    assert labelled(PictureLabel.of(FACE).to_bytes(), b"GIF89a")[0].data == b"GIF89a"


def test_a_labelled_file_with_other_pixels_is_not_exact():
    receiver, _ = labelled(PictureLabel.of(FACE[1:10, :7]).to_bytes())
    assert (receiver.complete, receiver.exact) == (True, False)
    assert "the picture is wrong" in receiver.verdict()


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


CORNER = Image.fromarray(FACE[:9, :7])
FEW_COLOURS = CORNER.quantize(8)
TWO_FRAMES = {"save_all": True, "append_images": [CORNER.rotate(90)]}


@pytest.mark.parametrize(
    ("file", "pixels"),
    [
        (saved(CORNER, "WEBP", lossless=True, **TWO_FRAMES), CORNER),
        (saved(CORNER, "PNG", **TWO_FRAMES), CORNER),
        (saved(FEW_COLOURS, "PNG", bits=8), FEW_COLOURS.convert("RGB")),
        (saved(CORNER, "PNG", transparency=(1, 2, 3)), CORNER),
        (saved(CORNER, "PNG", transparency=(1, 2, 3)), CORNER.convert("RGBA")),
        (saved(CORNER.convert("1"), "PNG"), CORNER.convert("1").convert("L")),
        (saved(CORNER, "PNG"), CORNER.convert("L")),
    ],
    ids=["animated WebP", "animated PNG", "palette", "transparent colour", "as alpha", "one bit", "other channels"],
)
def test_a_file_that_is_more_than_its_labels_pixels_is_delivered_with_all_its_bytes(file, pixels):
    receiver, _ = labelled(PictureLabel.of(np.asarray(pixels)).to_bytes(), file)
    assert receiver.data == receiver.content().data == file
    assert receiver.verdict().startswith("The file is restored")


@pytest.mark.parametrize("depth", [1, 2, 255])
def test_a_label_is_20_bytes_with_a_depth_of_0_or_1(depth):
    pixels = FACE[:9, :7] * np.uint16(257)
    file, label = lossless_files.lossless_file(pixels, None, 10**6), bytearray(PictureLabel.of(pixels).to_bytes())
    label[13] = depth
    assert labelled(bytes(label), file)[0].is_file() == (depth != 1)
    assert labelled(bytes(label) + b"x", file)[0].data == file


@pytest.mark.parametrize(("limit", "is_file"), [(62, True), (63, False)])
def test_a_label_past_the_limit_of_pixels_is_not_decoded(limit, is_file, monkeypatch):
    monkeypatch.setattr("erasure2d.pipeline.limits.MAX_PIXELS", limit)
    assert labelled(PictureLabel.of(FACE[:9, :7]).to_bytes())[0].is_file() == is_file


_PEAK_OF_RECEIVING = """
import re, sys, erasure2d
def peak():
    return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
warm, receiver = erasure2d.Receiver(), erasure2d.Receiver()
assert all(map(warm.feed, erasure2d.file_packets(bytes(9000)))) and warm.complete
before = peak()
assert all(receiver.feed(bytes.fromhex(packet)) for packet in sys.argv[1:]) and receiver.exact
receiver.content()
print((peak() - before) / receiver.restored.nbytes)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("channels", [2, 3, 4])
def test_a_small_file_with_a_huge_picture_takes_under_three_times_the_picture(channels):
    pixels = np.full((4000, 5000, channels), 9, np.uint8)
    file = saved(Image.fromarray(pixels), "WEBP", lossless=True, method=0)
    packets = [packet.hex() for packet in packets_of(FILE, joined([file, PictureLabel.of(pixels).to_bytes()]))]
    assert float(subprocess.check_output([sys.executable, "-c", _PEAK_OF_RECEIVING, *packets])) < 3
