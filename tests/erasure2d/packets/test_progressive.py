"""A picture within a budget."""

import functools
import io
import itertools
import re
import statistics
import zlib

import numpy as np
import pytest
from PIL import Image, ImageCms
from skimage import img_as_float
from skimage.metrics import peak_signal_noise_ratio as psnr

from erasure2d import Picture, Receiver, TooLargeError, progressive_packets
from erasure2d.packets.budget.pieces import Facts, to_pieces
from erasure2d.packets.budget.sender import prepare_picture
from erasure2d.packets.files.header import LAYERED
from erasure2d.packets.files.pieces import join_pieces, joined_bytes
from erasure2d.packets.files.repair import Band
from erasure2d.packets.files.sending import Sending
from erasure2d.pictures.colour import profile_for_primaries
from tests.erasure2d.scenes import ASTRONAUT, noise

from .receiving import fed, surviving

FACE = np.asarray(ASTRONAUT[40:200, 140:320])


@functools.cache
def astronaut_packets():
    return list(progressive_packets(ASTRONAUT, 65_536, 256))


@pytest.mark.parametrize(("loss", "least"), [(0.2, 35), (0.5, 26.5), (0.8, 20.5)])
def test_the_astronaut_fades(loss, least):
    receivers = [fed(surviving(astronaut_packets(), loss, seed)) for seed in range(41)]
    middle = statistics.median(receiver.layer_count for receiver in receivers)
    typical = next(receiver for receiver in receivers if receiver.layer_count == middle)
    assert psnr(ASTRONAUT, typical.restored) >= least
    assert not any(receiver.exact for receiver in receivers)


@pytest.mark.parametrize(
    ("budget", "size", "loss"), [(700, 84, 0.2), (3000, 84, 0), (20_000, 84, 0.05), (9000, 84, 0.5), (20_000, 84, 0.9)]
)
def test_the_budget_holds_and_99_transmissions_in_100_are_complete(budget, size, loss):
    packets = list(progressive_packets(FACE, budget, size, loss))
    assert 0.85 * budget < sum(map(len, packets)) <= budget
    assert sum(not fed(surviving(packets, loss, seed)).complete for seed in range(200)) <= 2


@pytest.mark.parametrize(("budget", "size", "loss"), [(2400, 1200, 0), (900, 48, 0), (4000, 256, 0.2), (9000, 128, 0)])
def test_any_half_gives_a_whole_picture(budget, size, loss):
    packets = list(progressive_packets(FACE, budget, size, loss))
    half = -(-len(packets) // 2)
    for part in (
        packets[::2],
        packets[1::2],
        *(packets[start : start + half] for start in range(len(packets) - half + 1)),
    ):
        receiver = fed(part)
        assert receiver.restored.shape == FACE.shape
        assert not receiver.missing_pixels.any()


def test_more_packets_never_make_it_worse():
    receiver, qualities = Receiver(), []
    for packet in surviving(list(progressive_packets(FACE, 12_000, 128)), 0.1, 0):
        receiver.feed(packet)
        if receiver.layer_count:
            qualities.append(psnr(FACE, receiver.restored))
        else:
            with pytest.raises(ValueError, match="too few packets"):
                receiver.restored  # noqa: B018
    assert qualities == sorted(qualities)
    assert len(set(qualities)) > 3
    assert receiver.complete


def test_later_rounds_are_new_and_of_the_same_size():
    rounds = [list(progressive_packets(FACE, 12_000, 128, 0.2, number)) for number in range(5)]
    assert len(set().union(*rounds)) == 5 * len(rounds[0]) == sum(map(len, rounds))
    assert fed(rounds[2]).complete
    thin = [surviving(packets, 0.75, number) for number, packets in enumerate(rounds)]
    assert not fed(thin[0]).complete
    assert fed(itertools.chain(*thin)).complete


@pytest.mark.parametrize("shape", [(1, 1), (1, 1, 1), (1, 300, 2), (50, 40), (50, 40, 3), (40, 50, 4)])
@pytest.mark.parametrize("dtype", ["u1", "u2"])
def test_a_lossless_copy_is_sent_if_it_fits_and_spare_bytes_have_an_end(shape, dtype):
    picture = noise(shape, np.dtype(dtype))
    packets = list(progressive_packets(picture, 10**6, 256))
    assert packets == list(progressive_packets(picture, 10**12, 256))
    assert sum(map(len, packets)) < 15 * picture.nbytes + 16_000
    receiver = fed(surviving(packets, 0.2, 0))
    assert receiver.exact
    assert (receiver.restored.dtype, receiver.restored.tolist()) == (dtype, picture.tolist())


@pytest.mark.parametrize("channels", [[0], [0, 1], [0, 1, 2, 0]])
@pytest.mark.parametrize("scale", [np.uint8(1), np.uint16(257)])
def test_grey_alpha_and_16_bits_are_compressed_too(channels, scale):
    picture = FACE[..., channels] * scale
    receiver = fed(progressive_packets(picture, 8000 * len(channels), 256))
    assert (receiver.complete, receiver.exact) == (True, False)
    assert psnr(img_as_float(picture), img_as_float(receiver.restored)) > 30
    assert receiver.restored.dtype == picture.dtype or len(channels) == 4


@pytest.mark.parametrize(
    ("budget", "unused_bits", "dtype"), [(8000, 0, np.uint8), (150_000, 0, np.uint16), (8000, 8, np.uint16)]
)
def test_16_bit_colour_is_no_worse_than_its_top_8_bits(budget, unused_bits, dtype):
    deep = (FACE.astype(np.uint16) * 256 + noise(FACE.shape)) >> unused_bits
    budgeted = prepare_picture(deep, budget, 256, 0.2)
    ours = fed(budgeted.sending.packets())
    shallow = fed(progressive_packets((deep >> 8).astype(np.uint8), budget, 256))
    assert (ours.restored.dtype, ours.exact, budgeted.is_lossless) == (dtype, False, False)
    assert ("8 bits" in "".join(budgeted.picture.notes)) == (dtype == np.uint8)
    assert psnr(deep / 65535, img_as_float(ours.restored)) >= psnr(deep / 65535, shallow.restored / 255) - 1e-9


def test_a_large_picture_is_shrunk_on_the_way_but_a_flat_one_is_lossless():
    large = np.asarray(Image.fromarray(ASTRONAUT[..., 1]).resize((1201, 999), Image.Resampling.BICUBIC))
    budgeted = prepare_picture(large, 20_000, 256, 0.2)
    assert "Shrunk to 601 × 500" in budgeted.picture.notes[0]
    assert psnr(large, fed(budgeted.sending.packets()).restored) > 28
    assert fed(progressive_packets(np.full_like(large, 7), 20_000, 256)).exact


def shown(picture):
    """In sRGB, as a viewer would show it."""
    image, profile = Image.fromarray(np.asarray(picture)), picture.icc_profile
    if profile:
        image = ImageCms.profileToProfile(image, io.BytesIO(profile), ImageCms.createProfile("sRGB"))
    return np.asarray(image).astype(float)


@pytest.mark.parametrize(("budget", "keeps_profile"), [(9000, False), (60_000, True), (10**6, True)])
def test_a_wide_gamut_picture_arrives_in_its_right_colours(budget, keeps_profile):
    picture = Picture(np.asarray(ASTRONAUT[300:460, 60:240]), (), profile_for_primaries(9))
    restored = fed(progressive_packets(picture, budget, 256)).restored
    assert (restored.icc_profile == picture.icc_profile) == keeps_profile
    assert np.abs((shown(restored) - shown(picture)).mean(axis=(0, 1))).max() < 2
    assert np.abs((np.asarray(picture) - shown(picture)).mean(axis=(0, 1))).max() > 10


@pytest.mark.parametrize("picture", [FACE, noise((1, 1))], ids=["face", "one pixel"])
@pytest.mark.parametrize(("size", "loss"), [(48, 0), (256, 0.2), (65_000, 0.9)])
def test_a_budget_too_small_is_refused_with_the_least_that_would_do(picture, size, loss):
    with pytest.raises(ValueError, match="too small") as refusal:
        progressive_packets(picture, 50, size, loss)
    least = int(re.search(r"would do is (\d+) bytes", str(refusal.value))[1])
    assert fed(progressive_packets(picture, least, size, loss)).restored.shape == picture.shape
    with pytest.raises(ValueError, match=f"{least} bytes"):
        progressive_packets(picture, least - 1, size, loss)


def receiver_of(pieces):
    packets = -(-joined_bytes(pieces) // 1180)
    return fed(Sending(LAYERED, 1200, join_pieces(pieces, packets, 1180), [Band(0, packets, packets)]).packets())


@pytest.mark.parametrize(
    ("claim", "error", "cause"),
    [
        ({"height": 2**32 - 1, "width": 2**32 - 1}, TooLargeError, "limit is 80 megapixels"),
        ({"height": 0}, ValueError, "malformed"),
        ({"channels": 5}, ValueError, "malformed"),
        ({"levels": 33}, ValueError, "malformed"),
    ],
)
def test_claimed_sizes_are_checked_before_decoding(claim, error, cause):
    facts = Facts.of(FACE)
    receiver = receiver_of([facts._replace(**claim).to_bytes(), *to_pieces(FACE, facts, b"", [900])[1:]])
    assert not receiver.exact
    with pytest.raises(error, match=cause):
        receiver.restored  # noqa: B018


def test_a_profile_is_unpacked_only_up_to_the_limit():
    receiver = receiver_of(to_pieces(FACE, Facts.of(FACE), zlib.compress(bytes(2**24 + 1)), [20_000]))
    with pytest.raises(ValueError, match="limit of 16 MB"):
        receiver.restored  # noqa: B018


def test_exact_is_checked_against_the_pixels():
    facts = Facts.of(FACE, lossless=True)
    receiver = receiver_of(to_pieces(FACE, facts, b"", [900])[:-1])
    assert (receiver.complete, receiver.exact) == (True, False)


@pytest.mark.parametrize("shape", [(1, 4000), (9000, 1, 3), (2, 20_000)])
def test_a_flat_line_fits_a_small_budget(shape):
    packets = list(progressive_packets(np.zeros(shape, np.uint8), 1000, 64))
    assert sum(map(len, packets)) <= 1000
    assert fed(packets).restored.max() <= 2
    lossless = list(progressive_packets(np.zeros(shape, np.uint8), 10**5, 64, planned_loss=0))
    assert fed(lossless[len(lossless) // 2 :]).restored.shape == shape


def test_16_bits_keep_their_range_when_they_are_converted_to_srgb():
    picture = Picture(np.asarray(ASTRONAUT[300:460, 60:240]), (), profile_for_primaries(9))
    restored = fed(progressive_packets(Picture(picture * np.uint16(257), (), picture.icc_profile), 9000, 256)).restored
    assert restored.icc_profile is None
    assert np.abs((255 * img_as_float(restored) - shown(picture)).mean(axis=(0, 1))).max() < 2


def test_a_caller_may_draw_on_the_picture_that_it_gets():
    receiver = fed(progressive_packets(FACE, 3000, 256))
    before = receiver.restored.tolist()
    receiver.restored[:] = 0
    assert receiver.restored.tolist() == before


def test_an_srgb_profile_costs_nothing():
    srgb = Picture(FACE, (), ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    assert list(progressive_packets(srgb, 60_000, 256)) == list(progressive_packets(FACE, 60_000, 256))
