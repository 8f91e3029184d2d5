"""Who gives up first? The same picture and losses under several schemes, and their curves."""

import math
from typing import NamedTuple

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.experiments.comparison import first_to_give_up, giving_up_loss
from erasure2d.experiments.measures import memory_to_measure, psnr, psnr_text, quality
from erasure2d.experiments.schemes.catalogue import SCHEMES, distinct, make_schemes
from erasure2d.experiments.schemes.ours import ExactDecoder, PapersAlgorithm
from erasure2d.experiments.schemes.reed_solomon import LONGEST_DECODED, WHOLE_PICTURE, ReedSolomon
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

from . import curves, judging
from .giving_up_words import Duel, shown_draw, verdict, when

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
    every_scheme = make_schemes(SCHEMES, scene.layout, chosen.lengths_for(scene.layout))
    schemes = distinct({key: every_scheme[key] for key in state[_CHOICE]})
    st.multiselect(
        "The same picture meets the same losses under these schemes. Raise “Random loss”.",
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
        with elements.problems_shown(), st.spinner("Sending the picture…"):
            _pictures(scene, list(schemes.values()))
        menus.length_controls(chosen, scene.layout, state[_CHOICE])
    with st.container(gap="xsmall"), elements.problems_shown():
        curves.show(scene, tuple(schemes))


def _pictures(scene: Scene, schemes: list[Scheme]) -> None:
    above = st.empty()
    in_a_row = 4 if len(schemes) == 4 else 3
    columns: list[DeltaGenerator] = []
    for first in range(0, len(schemes), in_a_row):
        columns += elements.side_by_side(in_a_row, f"compare-{first}", scene.layout.shape)

    entries: dict[Scheme, _Entry] = {}
    for column, scheme in zip(columns, schemes, strict=False):
        with column, elements.problems_shown():
            entries[scheme] = _entry(scene, scheme)
            entry = entries[scheme]
            tiled_picture.show(scene, scheme.title, scheme.title, entry.shown, _caption(scheme, entry))
    # Our code and its strongest rival take part in the verdict even when they are not shown.
    always: list[Scheme] = [ExactDecoder(scene.layout), ReedSolomon(scene.layout, WHOLE_PICTURE)]
    shown = [scheme.title for scheme in entries]
    unshown = {scheme: _tiles_lost(scene, scheme) for scheme in always if scheme.title not in shown}
    with st.expander("Figures and methods"):
        _figures(scene, entries, unshown)
    giving_up = {}
    for column, scheme in zip(columns, schemes, strict=False):  # this comes last, as it takes several solves
        if scheme in entries:
            giving_up[scheme.title] = _giving_up(scene, scheme)
            column.markdown(f"In this draw it gives up {when(giving_up[scheme.title], _on_top_of(scene))}.")
    with above.container(gap="xsmall"):
        for scheme, entry in entries.items():
            if entry.is_wrong:
                elements.show_wrong_pixels(f"The decoder of “{scheme.title}”")
        this_draw = _this_draw(scene, entries, unshown)
        for_verdict = st.empty()
        for_verdict.info(f"{judging.NOT_YET}\n\n{this_draw}")
        other_losses.tell(scene)
        _offer_first_failure(scene, entries, giving_up)
        _point_to_mdp(scene, giving_up)
    weakest_first = sorted(entries, key=lambda scheme: giving_up[scheme.title])
    judged = verdict(_duels(scene, [*entries, *unshown]), _firsts(scene, weakest_first))
    for_verdict.info(f"{judged}\n\n{this_draw}")


def _figures(scene: Scene, entries: dict[Scheme, _Entry], unshown: dict[Scheme, int]) -> None:
    rows = [_row(scheme, entry) for scheme, entry in entries.items()]
    rows += [_unshown_row(scheme, missing) for scheme, missing in unshown.items()]
    table = st.empty()
    if st.toggle("Measure SSIM too, which takes a moment", **widget("ssim", False)):
        for row, scheme in zip(rows, [*entries, *unshown], strict=True):
            row["SSIM"] = _similarity(scene, scheme) if scheme in entries else ""
    with table:
        elements.table(rows)
    st.caption(
        "PSNR is closeness to the original in dB: 35 looks sharp, 20 blurred, and ∞ is identical. "
        "These figures are of the draw that is shown. “Extra in all” counts the "
        "tail of repair packets past the picture's edge, which the rate under “Code” leaves out. Reed-Solomon, the "
        "windows and the 1D code get the 2D code's packets. XOR parity (10 × 10, as in SMPTE 2022-1) and the MDP code "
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


def _giving_up(scene: Scene, scheme: Scheme) -> int:
    def compute() -> int:
        return giving_up_loss(scheme, lambda loss: _losses_in_time(scene.with_settings(loss=loss)))

    return scene.with_settings(loss=0).of_losses(("giving up", scheme.title), compute, scheme.cost)


def _on_top_of(scene: Scene) -> str:
    if scene.has_further_losses:
        return "the other losses"
    return "the burst" if scene.burst.rows else ""


def _tiles_lost(scene: Scene, scheme: Scheme) -> int:
    return scene.of_losses(("tiles lost", scheme.title), lambda: int(scheme.left_lost(_losses_in_time(scene)).sum()))


def _duels(scene: Scene, schemes: list[Scheme]) -> list[Duel]:
    rivals = [scheme for scheme in schemes if scheme.is_rival]

    def duel(draw: Scene) -> Duel:
        lost = _losses_in_time(draw)
        is_ours_whole = not ExactDecoder(scene.layout).left_lost(lost).any()
        return Duel(is_ours_whole, any(not rival.left_lost(lost).any() for rival in rivals))

    return judging.in_each_draw(scene, ("duels", _titles(rivals)), duel, _dearest(schemes))


def _firsts(scene: Scene, schemes: list[Scheme]) -> list[frozenset[str]]:
    def firsts(draw: Scene) -> frozenset[str]:
        return first_to_give_up(schemes, lambda loss: _losses_in_time(draw.with_settings(loss=loss)))

    if len(schemes) < 2:
        return []
    return judging.in_each_draw(scene.with_settings(loss=0), ("firsts", _titles(schemes)), firsts, _dearest(schemes))


def _titles(schemes: list[Scheme]) -> frozenset[str]:
    return frozenset(scheme.title for scheme in schemes)


def _dearest(schemes: list[Scheme]) -> Cost:
    return max((scheme.cost for scheme in schemes), key=lambda cost: cost.memory)


def _this_draw(scene: Scene, entries: dict[Scheme, _Entry], unshown: dict[Scheme, int]) -> str:
    missing = {scheme: entry.missing for scheme, entry in entries.items()} | unshown
    ours = next(count for scheme, count in missing.items() if scheme.title == ExactDecoder.title)
    rivals = {scheme.title: count for scheme, count in missing.items() if scheme.is_rival}
    text = shown_draw(ours, rivals, scene.layout.tile_count)
    if on_top_of := _on_top_of(scene):
        text += f" The curves leave out {on_top_of}."
    psnrs = {scheme.title: entry.psnr for scheme, entry in entries.items()}
    our_psnr = psnrs.get(ExactDecoder.title, math.inf)
    if any(entry.is_guessed and entry.psnr > our_psnr for entry in entries.values()):
        text += " Inpainting scores a higher PSNR, but restores nothing."
    if not scene.settings.interleave:
        text += " **“Interleave” is off for the 2D code alone.** The rivals keep it, which helps them against bursts."
    return text


def _offer_first_failure(scene: Scene, entries: dict[Scheme, _Entry], giving_up: dict[str, int]) -> None:
    """While all pictures are whole, offer a button that raises the loss until they differ."""
    if entries and not any(entry.missing for entry in entries.values()):
        first, last = min(giving_up.values()), max(giving_up.values())
        loss = max(first, last - 1)  # at this loss the most schemes have given up, while one is still whole
        if loss > scene.settings.loss:
            label = f"{'See them differ' if first < last else 'See it break'}, at {loss}% random loss"
            st.button(label, key="see_them_differ", type="primary", on_click=assign, kwargs={"loss": loss})


def _point_to_mdp(scene: Scene, giving_up: dict[str, int]) -> None:
    """Offer the MDP code if the paper's algorithm gives up before another scheme, on a code not made for it."""
    own = giving_up.get(PapersAlgorithm.title)
    if own is not None and own < max(giving_up.values()) and scene.settings.code != presets.MDP:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "The paper's algorithm trails here. An MDP code (maximum distance profile) suits it.", width="content"
            )
            st.button("Use the MDP code", on_click=assign, kwargs={"code": presets.MDP})


def _unshown_row(scheme: Scheme, missing: int) -> dict[str, str]:
    return {
        "Scheme": f"{scheme.title} (not shown)",
        "Packets sent": f"{scheme.packets:,}",
        "Tiles lost": f"{missing:,}",
        "PSNR": "",
        "Decoding": "",
    }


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
