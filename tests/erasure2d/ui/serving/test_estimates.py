"""Estimates against the megabytes that benchmarks/estimates.py has measured: never less, at most three times more."""

import io

import numpy as np
import pytest
import tifffile

import codec
from channel import RandomLoss
from erasure2d import sample_picture, transmit
from erasure2d.experiments.inpainting import memory_to_guess
from erasure2d.experiments.measures import memory_to_measure
from erasure2d.experiments.race import race_cost
from erasure2d.experiments.schemes.catalogue import Lengths
from erasure2d.pictures.intake import memory_to_read
from erasure2d.pictures.picture import as_picture
from erasure2d.pipeline.layout import Layout
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.serving.memory import MB
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.state.uploads import Upload
from erasure2d.ui.views.budget.scene import BudgetScene


def suits(estimate, measured):
    return measured * MB <= estimate <= 3 * measured * MB


def test_a_deep_grey_tiff():
    tifffile.imwrite(file := io.BytesIO(), np.zeros((3000, 4000), np.uint16))
    assert suits(memory_to_read(file.getvalue()), 23)


def test_guessing_scattered_holes_and_a_solid_one():
    assert suits(memory_to_guess((512, 512, 3), transmit(sample_picture(), RandomLoss(0.55)).missing_pixels), 52)
    solid = np.zeros((512, 512), bool)
    solid[100:416, 100:416] = True
    assert suits(memory_to_guess((512, 512, 3), solid), 436)


@pytest.mark.parametrize(("shape", "measured"), [((512, 512, 3), 34), ((866, 1154, 3), 122), ((3000, 4000, 3), 65)])
def test_ssim(shape, measured):
    assert suits(memory_to_measure(shape), measured)


def test_a_large_own_code_is_heavy_work_and_the_default_is_light():
    cost = Scene(Settings(code="own", n=8, k=1, mu1=8, mu2=8, taps_bits=16), None, None).cost
    assert cost.seconds > 5
    assert suits(cost.memory, 71)
    assert Scene(Settings(), None, None).cost.seconds < 0.2


def test_a_race_claims_nothing_for_pixels():
    layout = Layout((3000, 4000, 3), np.dtype(np.uint8), codec.default_code(), 48, False)
    assert race_cost(layout, Lengths(), dense=False).memory < 30 * MB


@pytest.mark.usefixtures("empty_cache")
@pytest.mark.parametrize(
    ("shape", "budget", "measured", "seconds"),
    [((3000, 4000), 64, 77, 0.95), ((3000, 4000), 2048, 625, 5.6), ((866, 1154), 2048, 86, 2.3)],
)
def test_compressing_into_a_budget(shape, budget, measured, seconds):
    shared_cache.keep(("upload", "digest"), as_picture(np.zeros((*shape, 3), np.uint8)))
    scene = Scene(Settings(budget=budget), Upload("a.png", "digest", b""), None)
    cost = BudgetScene(scene).compressing_cost
    assert suits(cost.memory, measured)
    assert seconds <= cost.seconds <= 3 * seconds
