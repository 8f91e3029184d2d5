"""Who gives up first? The same picture and losses under several schemes, and their curves."""

from functools import partial
from typing import NamedTuple

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import codec
from erasure2d.experiments.comparison import giving_up_loss, loss_limit
from erasure2d.experiments.measures import memory_to_measure, psnr, psnr_text, quality
from erasure2d.experiments.schemes.catalogue import SCHEMES, distinct, make_schemes, with_default_code
from erasure2d.experiments.schemes.reed_solomon import LONGEST_DECODED
from erasure2d.experiments.schemes.scheme import Scheme
from erasure2d.pipeline import presets
from erasure2d.pipeline.limits import Cost
from erasure2d.ui.components import elements, tiled_picture
from erasure2d.ui.components.tiled_picture import Shown
from erasure2d.ui.controls import menus
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import MOST_SCHEMES, assign, passing, widget
from erasure2d.ui.views import other_losses
from erasure2d.wording import percent

from . import curves, judging, lasting

_CHOICE = "scheme_choice"


class _Entry(NamedTuple):
    """What one scheme made of the picture."""

    shown: Shown
    missing: int  # tiles
    is_guessed: bool
    psnr: float
    decode_seconds: float | None

    @property
    def is_wrong(self) -> bool:
        return self.shown.png is not None and not self.is_guessed


def show(scene: Scene) -> None:
    chosen = scene.settings
    state = st.session_state
    state[_CHOICE] = chosen.schemes.split(".") if chosen.schemes else []
    is_own = chosen.code not in presets.NAMES and scene.code != codec.default_code()
    keys = with_default_code(state[_CHOICE]) if is_own else state[_CHOICE]
    every_scheme = make_schemes({*SCHEMES, *keys}, scene.layout, chosen.lengths_for(scene.layout))
    schemes = distinct({key: every_scheme[key] for key in keys})
    head = st.container(gap="xsmall")
    st.multiselect(
        "The same picture meets the same losses under these schemes.",
        SCHEMES,
        default=state[_CHOICE],
        format_func=lambda key: every_scheme[key].name,
        key=_CHOICE,
        max_selections=MOST_SCHEMES,
        on_change=passing(_CHOICE, lambda keys: assign(schemes=".".join(keys))),
    )
    if not schemes:
        st.info("Choose a scheme to compare.")
        return
    with st.container(gap="xsmall"):
        pictures = st.container(gap="xsmall")
        menus.length_controls(chosen, scene.layout, state[_CHOICE])
        with pictures, elements.problems_shown():
            entries = _pictures(scene, list(schemes.values()))
            if shown := {key: scheme for key, scheme in schemes.items() if scheme in entries}:
                with head:
                    _answer(scene, shown, entries)
    with st.container(gap="xsmall"), elements.problems_shown():
        curves.show(scene, tuple(schemes))


def _pictures(scene: Scene, schemes: list[Scheme]) -> dict[Scheme, _Entry]:
    in_a_row = 4 if len(schemes) == 4 else 3
    columns: list[DeltaGenerator] = []
    for first in range(0, len(schemes), in_a_row):
        columns += elements.side_by_side(in_a_row, f"compare-{first}", scene.layout.shape)

    entries: dict[Scheme, _Entry] = {}
    for column, scheme in zip(columns, schemes, strict=False):
        with column, elements.problems_shown():
            entry = entries[scheme] = _entry(scene, scheme)
            tiled_picture.show(scene, scheme.title, scheme.title, entry.shown, _caption(scheme, entry))
            if entry.is_wrong:
                elements.show_wrong_pixels(f"The decoder of “{scheme.title}”")
    if entries:
        with st.expander("Figures and methods"):
            _figures(scene, entries)
    return entries


def _answer(scene: Scene, schemes: dict[str, Scheme], entries: dict[Scheme, _Entry]) -> None:
    """Draw the sentence and the chart. Their draws are of the other losses, so the random loss only moves a mark."""
    others = scene.with_settings(loss=0)
    for_sentence, for_chart = st.empty(), st.empty()
    draws: dict[str, list[lasting.Draw]] = {}
    for key, scheme in schemes.items():
        if not judging.is_judged(others, ("lasting", scheme.title)):  # Meanwhile, the chart has the bars so far.
            for_sentence.info(judging.NOT_YET)
            for_chart.html(lasting.chart(schemes, draws, scene.settings.loss))
        draws[key] = _in_each_draw(others, scheme)
    for_sentence.info(lasting.sentence({schemes[key].title: draws[key] for key in schemes}, _on_top_of(scene)))
    for_chart.html(lasting.chart(schemes, draws, scene.settings.loss))
    if not scene.settings.interleave and len({scheme.is_interleaved for scheme in schemes.values()}) > 1:
        st.markdown("**“Interleave” is off for the 2D code alone.** The rivals keep it, which helps against bursts.")
    other_losses.tell(scene)
    with st.container(horizontal=True, vertical_alignment="center"):
        _offer_first_failure(scene, entries)
        _point_to_mdp(scene, {key: lasting.median(each) for key, each in draws.items()})


def _figures(scene: Scene, entries: dict[Scheme, _Entry]) -> None:
    rows = [_row(scheme, entry) for scheme, entry in entries.items()]
    table = st.empty()
    if st.toggle("Measure SSIM too, which takes a moment", **widget("ssim", False)):
        for row, scheme in zip(rows, entries, strict=True):
            row["SSIM"] = _similarity(scene, scheme)
    with table:
        elements.table(rows)
    st.caption(
        "PSNR is closeness to the original in dB: 35 looks sharp, 20 blurred, and ∞ is identical. "
        "These figures are of the draw that is shown. “Extra in all” counts the "
        "tail of repair packets past the picture's edge, which the rate under “Code” leaves out. Reed-Solomon, the "
        "windows and the 1D code get the 2D code's packets. XOR parity (as in SMPTE 2022-1) and our other codes "
        "have their own, and meet the same losses in time. All rivals are interleaved and solved exactly. Blocks above "
        f"{LONGEST_DECODED} packets are counted rather than decoded, since a block is back once as many packets have "
        "arrived as it has tiles; the windows and XOR parity are solved on their equations, without the pixels."
    )


def _losses_in_time(scene: Scene) -> np.ndarray:
    return scene.lost[scene.layout.sent]


def _entry(scene: Scene, scheme: Scheme) -> _Entry:
    def compute() -> _Entry:
        restored = scheme.restore(scene.encoded, _losses_in_time(scene))
        if restored.is_guessed:
            shown = Shown(png=scene.png(scene.screen.pixels(restored.picture)))
        else:
            shown = tiled_picture.decoded(scene, restored.picture, restored.missing_tiles)
        return _Entry(
            shown=shown,
            missing=int(restored.missing_tiles.sum()),
            is_guessed=restored.is_guessed,
            psnr=psnr(scene.encoded.pixels, restored.picture),
            decode_seconds=restored.decode_seconds,
        )

    return scene.of_losses(("comparison", scheme.title), compute, scheme.cost)


def _similarity(scene: Scene, scheme: Scheme) -> str:
    def compute() -> str:
        return quality(scene.encoded.pixels, scheme.restore(scene.encoded, _losses_in_time(scene)).picture).ssim_text

    cost = Cost(scheme.cost.seconds, scheme.cost.memory + memory_to_measure(scheme.layout.shape))
    return scene.of_losses(("similarity", scheme.title), compute, cost)


def _caption(scheme: Scheme, entry: _Entry) -> str:
    if entry.is_wrong:
        return "Some pixels are wrong."
    tiles = scheme.layout.tile_count
    fate = "inpainted, not restored" if entry.is_guessed else "lost"
    state = f"{percent(entry.missing / tiles)} {fate}" if entry.missing else "Whole"
    return f"{state}; {scheme.packets / tiles - 1:.0%} extra in all."


def _giving_up(draw: Scene, scheme: Scheme, guess: int | None = None) -> int:
    return giving_up_loss(scheme, lambda loss: _losses_in_time(draw.with_settings(loss=loss)), guess)


def _in_each_draw(others: Scene, scheme: Scheme) -> list[lasting.Draw]:
    latest: int | None = None

    def judge(draw: Scene) -> lasting.Draw:
        nonlocal latest
        latest = _giving_up(draw, scheme, latest)
        arriving = np.count_nonzero(~np.resize(_losses_in_time(draw), scheme.packets))
        return lasting.Draw(latest, 100 * loss_limit(scheme.layout.tile_count, int(arriving)))

    return judging.in_each_draw(others, ("lasting", scheme.title), judge, scheme.cost)


def _on_top_of(scene: Scene) -> str:
    if scene.has_further_losses:
        return "the other losses"
    return "the burst" if scene.burst.rows else ""


def _offer_first_failure(scene: Scene, entries: dict[Scheme, _Entry]) -> None:
    """While all pictures are whole, offer a button that raises the loss until they differ in the draw that is shown."""
    if not any(entry.missing for entry in entries.values()):
        others = scene.with_settings(loss=0)
        giving_up = [
            others.of_losses(("giving up", scheme.title), partial(_giving_up, others, scheme), scheme.cost)
            for scheme in entries
        ]
        first, last = min(giving_up), max(giving_up)
        loss = max(first, last - 1)  # at this loss the most schemes have given up, while one is still whole
        if loss > scene.settings.loss:
            label = f"{'See them differ' if first < last else 'See it break'}, at {loss}% random loss"
            st.button(label, key="see_them_differ", type="primary", on_click=assign, kwargs={"loss": loss})


def _point_to_mdp(scene: Scene, giving_up: dict[str, int]) -> None:
    """Offer the MDP code if the paper's algorithm gives up before another scheme, on a code not made for it."""
    own = giving_up.get("paper")
    if own is not None and own < max(giving_up.values()) and scene.settings.code != presets.MDP:
        st.markdown(
            "The paper's algorithm trails here. An MDP code (maximum distance profile) suits it.", width="content"
        )
        st.button("Use the MDP code", on_click=assign, kwargs={"code": presets.MDP})


def _row(scheme: Scheme, entry: _Entry) -> dict[str, str]:
    lost = f"{entry.missing:,}"
    if entry.is_guessed and entry.missing:
        lost += " (inpainted)"
    return {
        "Scheme": scheme.title,
        "Packets sent": f"{scheme.packets:,}",
        "Tiles lost": lost,
        "PSNR": psnr_text(entry.psnr),
        "Decoding": "not timed" if entry.decode_seconds is None else f"{entry.decode_seconds * 1000:,.0f} ms",
    }
