"""From the settings to the cross, and to a scene for each code that meets it."""

from dataclasses import replace

import channel
from erasure2d.lab.cross import MEMORIES, cross_tile
from erasure2d.ui.losses import placed
from erasure2d.ui.scene import Scene


def under_cross(scene: Scene, title: str, method: str = "exact") -> Scene:
    """For a key of MEMORIES. It is sent in plain order, and nothing is lost but the cross."""
    mu1, mu2 = MEMORIES[title]
    code = {"code": "own", "n": 2, "k": 1, "mu1": mu1, "mu2": mu2, "bits": 8}
    tile = cross_tile(scene.full_picture.shape)
    own = scene.with_settings(**code, tile=tile, interleave=False, method=method, paint="", seed=0)
    return replace(own, only_losses=stripes(own), trace=None)


def stripes(scene: Scene) -> tuple[channel.RowBurst, channel.ColumnBurst]:
    """Both lie within the picture, so that all three codes lose the same tiles."""
    chosen = scene.settings
    rows, columns = scene.layout.tiles
    across = channel.RowBurst(*placed(rows, chosen.cross_rows, chosen.cross_y))
    down = channel.ColumnBurst(*placed(columns, chosen.cross_columns, chosen.cross_x))
    return across, down
