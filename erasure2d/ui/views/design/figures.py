"""What the visitor's code is worth, beside the default code on the same picture and losses."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from channel import RowBurst
from erasure2d.experiments.tolerance import Draw, longest_burst_on, one_draw, summarise
from erasure2d.ui.components import elements
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.state.settings import Settings
from erasure2d.wording import counted

from . import taps

FEW_DRAWS, DRAWS = 3, 21  # The first figure comes at once, and the second takes its place.
_RANDOM_LOSS, _BURST = "Random loss it repairs", "Longest burst"


def without_random_loss(scene: Scene) -> Scene:
    """The random loss is a scene's first model. A burst of no rows stands for no loss."""
    return replace(scene.with_settings(seed=0), only_losses=scene.models[1:] or (RowBurst(0, 0),))


def _draws_so_far(scene: Scene) -> dict[int, Draw]:
    """Any control ends a run. The next one goes on from these draws, by seed, and so does any other visitor's."""
    return shared_cache.cached(("thresholds", without_random_loss(scene).losses_key, scene.decoder.quickest), dict)


def tolerated(scene: Scene, draws: int = DRAWS) -> float | None:
    """The median of the random loss that is repaired on top of the other losses, or None if those are too much."""
    loss, by_seed = without_random_loss(scene).loss, _draws_so_far(scene)
    if unknown := [seed for seed in range(draws) if seed not in by_seed]:
        with shared_cache.working(scene.cost, turns.LONG if draws > FEW_DRAWS else None):
            for seed in unknown:
                by_seed[seed] = one_draw(scene.layout, loss, scene.decoder.quickest, seed, list(by_seed.values()))
    return summarise([by_seed[seed] for seed in range(draws)]).median


def _random_loss(scene: Scene, draws: int) -> str:
    share = tolerated(scene, draws)
    return "fails" if share is None else f"{share:.0%}"


def _longest_burst(scene: Scene) -> str:
    layout = scene.layout
    return counted(shared_cache.cached(("longest burst", layout), lambda: longest_burst_on(layout), scene.cost), "row")


def _multiplications(scene: Scene) -> str:
    """Every tap counts, although a weight of 1 leaves only its XOR."""
    return f"{np.mean(taps.counts(scene.code)):.1f}".removesuffix(".0")


def show(scene: Scene) -> None:
    """Draw the table at once, so that nothing below it moves, and then anew as its slower figures become known."""
    place, default = st.empty(), scene.with_settings(code=Settings.code, field=Settings.field)
    if min(len(_draws_so_far(scene)), len(_draws_so_far(default))) < DRAWS:
        for still_unknown in ([_RANDOM_LOSS, _BURST], [_BURST], []):
            _table(place, scene, default, FEW_DRAWS, still_unknown)
    _table(place, scene, default, DRAWS, [])


def _table(place: DeltaGenerator, scene: Scene, default: Scene, draws: int, still_unknown: list[str]) -> None:
    figures: dict[str, Callable[[Scene], str]] = {
        _RANDOM_LOSS: lambda each: _random_loss(each, draws),
        _BURST: _longest_burst,
        "Packets": lambda each: f"{each.layout.packet_count:,}",
        "Multiplications for a repair packet": _multiplications,
    }
    figures |= dict.fromkeys(still_unknown, lambda _: "…")
    rows = [{"Figure": name, "Yours": of(scene), "Default": of(default)} for name, of in figures.items()]
    decoder = "the exact solver" if scene.decoder.is_complete else "the paper's algorithm"
    with place.container(gap="xsmall"):
        elements.table(rows)
        st.caption(
            f"The random loss comes on top of the other losses: the median of {draws} draws, for {decoder}. "
            "The longest burst is the exact solver's, at any place and with no other loss."
        )
