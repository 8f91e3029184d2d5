"""From the settings to the cross, and to a scene for each code that meets it."""

from collections.abc import Iterable
from dataclasses import replace

import channel
from erasure2d.experiments.cross import BOTH, MEMORIES, cross_tile
from erasure2d.ui.scene.losses import placed
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Outcome, Track
from erasure2d.ui.state.settings import ALLOWED, SIZED

from .verdict import verdict


def under_cross(scene: Scene, title: str, method: str = "exact") -> Scene:
    """Make the scene for a key of MEMORIES. It is sent in plain order, and nothing is lost but the cross."""
    mu1, mu2 = MEMORIES[title]
    code = {"code": SIZED, "n": 2, "k": 1, "mu1": mu1, "mu2": mu2, "taps_bits": 8}
    tile = cross_tile(scene.full_picture.shape)
    own = scene.with_settings(**code, tile=tile, interleave=False, method=method, paint="", seed=0)
    return replace(own, only_losses=stripes(own), trace=None)


def stripes(scene: Scene) -> tuple[channel.RowBurst, channel.ColumnBurst]:
    """Place the two stripes. Both lie within the picture, so that all three codes lose the same tiles."""
    chosen = scene.settings
    rows, columns = scene.layout.tiles
    across = channel.RowBurst(*placed(rows, chosen.cross_rows, chosen.cross_y))
    down = channel.ColumnBurst(*placed(columns, chosen.cross_columns, chosen.cross_x))
    return across, down


def tracks_of(scenes: dict[str, Scene]) -> dict[str, Track]:
    """Make a track for each of the four sliders. `scenes` has each code's scene under the cross, by its title."""
    chosen = scenes[BOTH].settings
    layouts = {title: scene.layout for title, scene in scenes.items()}
    rows, columns = layouts[BOTH].tiles
    across, down = stripes(scenes[BOTH])

    def moving_across(places: Iterable[tuple[int, int]]) -> Track:
        return Track(layouts, [channel.RowBurst(*place) for place in places], (down,), _verdict)

    def moving_down(places: Iterable[tuple[int, int]]) -> Track:
        return Track(layouts, [channel.ColumnBurst(*place) for place in places], (across,), _verdict)

    return {
        "cross_rows": moving_across(placed(rows, width, chosen.cross_y) for width in ALLOWED["cross_rows"]),
        "cross_y": moving_across(placed(rows, chosen.cross_rows, y) for y in ALLOWED["cross_y"]),
        "cross_columns": moving_down(placed(columns, width, chosen.cross_x) for width in ALLOWED["cross_columns"]),
        "cross_x": moving_down(placed(columns, chosen.cross_columns, x) for x in ALLOWED["cross_x"]),
    }


def _verdict(outcomes: dict[str, Outcome]) -> str:
    return " ".join(verdict(outcomes))


def as_bursts(scene: Scene) -> dict[str, int]:
    """The settings under which the other views lose about the same cross, and no packet at random."""
    across, down = stripes(scene)
    rows, columns, _ = scene.layout.word_grid
    return {
        "loss": 0,
        "burst": max(round(100 * across.rows / rows), min(across.rows, 1)),
        "position": scene.settings.cross_y,
        "column_burst": max(round(100 * down.columns / columns), min(down.columns, 1)),
        "column_position": scene.settings.cross_x,
    }
