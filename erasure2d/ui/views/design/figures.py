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
_NOT_YET = "…"


def without_random_loss(scene: Scene) -> Scene:
    """The random loss is a scene's first model. A burst of no rows stands for no loss."""
    return replace(scene.with_settings(seed=0), only_losses=scene.models[1:] or (RowBurst(0, 0),))


def tolerated(scene: Scene, draws: int = DRAWS) -> float | None:
    """The median of the random loss that is repaired on top of the other losses, or None if those are too much."""
    others, layout, method = without_random_loss(scene), scene.layout, scene.decoder.quickest
    # Any control ends this run. The next one goes on from here, and so does any other visitor's.
    by_seed: dict[int, Draw] = shared_cache.cached(("thresholds", others.losses_key, method), dict)
    if unknown := [seed for seed in range(draws) if seed not in by_seed]:
        with shared_cache.working(scene.cost, turns.LONG if draws > FEW_DRAWS else None):
            for seed in unknown:
                by_seed[seed] = one_draw(layout, others.loss, method, seed, list(by_seed.values()))
    return summarise([by_seed[seed] for seed in range(draws)]).median


def _random_loss(scene: Scene, draws: int) -> str:
    share = tolerated(scene, draws)
    return "fails" if share is None else f"{share:.0%}"


def _longest_burst(scene: Scene, may_wait: bool) -> str:
    """The longest burst takes a plan for each start, which is seconds for a dense code on a large picture."""
    layout = scene.layout
    key = ("longest burst", layout)
    if not may_wait and shared_cache.peek(key) is None:
        return _NOT_YET
    return counted(shared_cache.cached(key, lambda: longest_burst_on(layout), scene.cost), "row")


def _multiplications(scene: Scene) -> str:
    """Every tap counts, although a weight of 1 leaves only its XOR."""
    return f"{np.mean(taps.counts(scene.code)):.1f}".removesuffix(".0")


def show(scene: Scene) -> None:
    """Draw the table anew as its figures become known, the quickest first."""
    place = st.empty()
    _table(scene, place, FEW_DRAWS, with_burst=False)
    _table(scene, place, FEW_DRAWS)
    _table(scene, place, DRAWS)


def _table(scene: Scene, place: DeltaGenerator, draws: int, with_burst: bool = True) -> None:
    default = scene.with_settings(code=Settings.code, field=Settings.field)
    figures: dict[str, Callable[[Scene], str]] = {
        "Random loss it repairs": lambda each: _random_loss(each, draws),
        "Longest burst": lambda each: _longest_burst(each, with_burst),
        "Packets": lambda each: f"{each.layout.packet_count:,}",
        "Multiplications for a repair packet": _multiplications,
    }
    rows = [{"Figure": name, "Yours": of(scene), "Default": of(default)} for name, of in figures.items()]
    decoder = "the exact solver" if scene.decoder.is_complete else "the paper's algorithm"
    with place.container(gap="xsmall"):
        elements.table(rows)
        st.caption(
            f"The random loss comes on top of the other losses: the median of {draws} draws, for {decoder}. "
            "The longest burst is the exact solver's, at any place and with no other loss."
        )
