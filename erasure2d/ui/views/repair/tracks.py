"""The tracks of Repair's three sliders."""

import functools

import channel
from erasure2d.pipeline import summary
from erasure2d.ui.scene.losses import stretch
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Outcome, Track
from erasure2d.ui.state.settings import ALLOWED
from erasure2d.wording import counted

RESTORED = "restored"  # the name of the restored picture in a track
# The models are kept, as building all of them would take a tenth of each move.
_RANDOM_LOSSES = tuple(channel.RandomLoss(loss / 100) for loss in ALLOWED["loss"])


def tracks_of(scene: Scene) -> dict[str, Track]:
    chosen = scene.settings
    rows = scene.layout.word_grid[0]

    def track(own: tuple[channel.Loss, ...], others: Scene, setup: str = "") -> Track:
        method = scene.decoder.quickest
        return Track({RESTORED: scene.layout}, own, others.models, _verdict, method, chosen.paint, chosen.seed, setup)

    without_burst = scene.with_settings(burst=0)
    return {
        "loss": track(_RANDOM_LOSSES, scene.with_settings(loss=0), _setup(scene)),
        "burst": track(_bursts_of_all_lengths(rows, chosen.position), without_burst),
        "position": track(_bursts_at_all_positions(rows, chosen.burst), without_burst),
    }


@functools.lru_cache
def _bursts_of_all_lengths(rows: int, position: int) -> tuple[channel.RowBurst, ...]:
    return tuple(channel.RowBurst(*stretch(rows, length, position)) for length in ALLOWED["burst"])


@functools.lru_cache
def _bursts_at_all_positions(rows: int, length: int) -> tuple[channel.RowBurst, ...]:
    return tuple(channel.RowBurst(*stretch(rows, length, position)) for position in ALLOWED["position"])


def _verdict(outcomes: dict[str, Outcome]) -> str:
    """Give a held slider's verdict. It does not say "bit for bit", as no pixel has been compared yet."""
    return " ".join(sentences(outcomes[RESTORED], "The picture stays whole."))


def sentences(outcome: Outcome, if_whole: str) -> tuple[str, str]:
    """Return a verdict's headline and its figures."""
    layout, lost, missing = outcome
    headline = f"{missing:,} of {counted(layout.tile_count, 'tile')} still missing." if missing else if_whole
    return headline, f"{summary.packets_lost(lost, layout.packet_count)}."


def _setup(scene: Scene) -> str:
    if scene.has_further_losses:
        return "With these other losses"
    return "With this burst" if scene.burst.rows else "In this draw"
