"""PSNR and SSIM."""

import pytest
from skimage import metrics

from channel import RandomLoss, RowBurst
from erasure2d import transmit
from erasure2d.experiments.measures import quality
from tests.erasure2d.scenes import ASTRONAUT


def test_measures_are_those_of_scikit_image():
    damaged = transmit(ASTRONAUT, RandomLoss(0.3)).damaged
    measured = quality(ASTRONAUT, damaged)
    assert measured.psnr == pytest.approx(metrics.peak_signal_noise_ratio(ASTRONAUT, damaged))
    assert measured.ssim == pytest.approx(metrics.structural_similarity(ASTRONAUT, damaged, channel_axis=-1))
    assert quality(ASTRONAUT, ASTRONAUT).psnr_text == "∞"
    assert quality(ASTRONAUT[:1], damaged[:1]).ssim is None


def test_the_ssim_estimate_of_a_large_picture_is_close_and_marked():
    picture = ASTRONAUT.repeat(3, axis=0).repeat(3, axis=1)[..., 1]
    damaged = transmit(picture, RandomLoss(0.1) | RowBurst(30, 40)).damaged
    measured = quality(picture, damaged)
    assert measured.ssim_text.startswith("≈")
    assert measured.ssim == pytest.approx(metrics.structural_similarity(picture, damaged), abs=0.03)
