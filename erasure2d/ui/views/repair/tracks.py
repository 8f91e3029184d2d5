"""The tracks of Repair's three sliders."""

import functools

import channel
from erasure2d.ui.components import tiled_picture
from erasure2d.ui.live.sliders import Tracks
from erasure2d.ui.scene.losses import stretch
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Track, can_be_solved
from erasure2d.ui.state.settings import ALLOWED

# The models are kept, as building all of them would take a tenth of each move.
_RANDOM_LOSSES = tuple(channel.RandomLoss(loss / 100) for loss in ALLOWED["loss"])


def tracks_of(scene: Scene) -> Tracks:
    chosen = scene.settings
    rows = scene.layout.word_grid[0]
    is_solved = _can_be_foreseen(scene)
    without_burst = scene.with_settings(burst=0)
    return {
        "loss": Track(scene.with_settings(loss=0), _RANDOM_LOSSES, is_solved, _setup(scene)),
        "burst": Track(without_burst, _bursts_of_all_lengths(rows, chosen.position), is_solved),
        "position": Track(without_burst, _bursts_at_all_positions(rows, chosen.burst)),
    }


@functools.lru_cache
def _bursts_of_all_lengths(rows: int, position: int) -> tuple[channel.RowBurst, ...]:
    return tuple(channel.RowBurst(*stretch(rows, length, position)) for length in ALLOWED["burst"])


@functools.lru_cache
def _bursts_at_all_positions(rows: int, length: int) -> tuple[channel.RowBurst, ...]:
    return tuple(channel.RowBurst(*stretch(rows, length, position)) for position in ALLOWED["position"])


def _can_be_foreseen(scene: Scene) -> bool:
    """The paper's algorithm has no pass for all values, and holes cannot be laid over guessed or wrong pixels."""
    is_guessed = scene.settings.inpaint and not scene.result.exact
    is_wrong = tiled_picture.restored(scene).png is not None
    return scene.decoder.is_complete and can_be_solved(scene.layout) and not is_guessed and not is_wrong


def _setup(scene: Scene) -> str:
    if scene.has_further_losses:
        return "With these other losses"
    return "With this burst" if scene.burst.rows else "In this draw"
