"""Painted losses."""

import numpy as np
import pytest

import channel
import erasure2d
from erasure2d import transmit
from tests.erasure2d.scenes import ASTRONAUT


def test_painted_losses_lie_under_the_brush():
    result = transmit(ASTRONAUT, erasure2d.painted_loss("084080c080", ASTRONAUT))  # across the middle
    rows, columns = np.nonzero(result.lost_pixels)
    assert (rows.min(), rows.max(), columns.min(), columns.max()) == (240, 279, 112, 407)
    assert result.packets_lost == 2 * len(rows) // 64
    assert result.exact


def test_a_mask_of_pixels_is_refused_and_the_grid_is_named():
    hole = np.zeros(ASTRONAUT.shape[:2], bool)
    hole[200:300, 200:300] = True
    with pytest.raises(ValueError, match="68 x 68"):
        transmit(ASTRONAUT, channel.Pattern(hole))
