"""Pictures at screen size."""

import numpy as np
import pytest

from erasure2d.pictures.screen import Screen, marked
from tests.erasure2d.scenes import striped


@pytest.mark.parametrize(("shape", "tile"), [((1, 1), 1), ((30, 50, 2), 4), ((1700, 900, 4), 1), ((3, 4995, 3), 11)])
def test_one_lost_tile_always_shows(shape, tile):
    screen, tiles = Screen(shape), np.zeros((-(-shape[0] // tile), -(-shape[1] // tile)), bool)
    tiles[-1, -1] = True
    shown = marked(screen.pixels(np.zeros(shape, np.uint16)), screen.holes(tiles, tile))
    assert max(shown.shape) <= (1460 if shape[1] > 1000 * shape[0] else 800)
    assert striped(shown)[-1, -1]
    assert shown.shape[2] == 3 or shown[-1, -1, 3] == 255
