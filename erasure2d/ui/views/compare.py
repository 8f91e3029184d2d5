"""Compare: the same picture and losses under several schemes, and their curves."""

from typing import NamedTuple

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.lab.comparison import giving_up_loss, ranking
from erasure2d.lab.measures import Quality, quality
from erasure2d.lab.schemes.catalogue import SCHEMES, distinct, make_schemes
from erasure2d.lab.schemes.ours import ExactDecoder
from erasure2d.lab.schemes.reed_solomon import LONGEST_DECODED, WHOLE_PICTURE, ReedSolomon
from erasure2d.lab.schemes.scheme import Scheme
from erasure2d.ui import controls, elements, shared_cache
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import MOST_SCHEMES, assign
from erasure2d.wording import percent

from . import curves

_CHOICE = "scheme_choice"


class _Entry(NamedTuple):
    """What one scheme made of the picture."""

    png: bytes
    missing: int  # tiles
    is_guessed: bool
    quality: Quality
    decode_seconds: float | None


def show(scene: Scene) -> None:
    chosen = scene.settings
    state = st.session_state
    state[_CHOICE] = chosen.schemes.split(".") if chosen.schemes else []
    every_scheme = make_schemes(SCHEMES, scene.layout, chosen.lengths)
    schemes = distinct({key: every_scheme[key] for key in state[_CHOICE]})
    st.multiselect(
        "The same picture meets the same losses under these schemes. Raise “Random loss” to see which gives up first.",
        SCHEMES,
        format_func=lambda key: every_scheme[key].name,
        key=_CHOICE,
        max_selections=MOST_SCHEMES,
        on_change=lambda: assign(schemes=".".join(state[_CHOICE])),
    )
    controls.length_controls()
    if not schemes:
        st.info("Choose a scheme to compare.")
        return
    upper = st.container(gap="xsmall")
    lower = st.container(gap="xsmall")
    for_pictures, for_curves = (lower, upper) if chosen.curves_first else (upper, lower)
    with for_pictures, elements.problems_shown(), st.spinner("Sending the picture…"):
        _pictures(scene, list(schemes.values()))
    with for_curves, elements.problems_shown():
        curves.show(scene, tuple(schemes))


def _pictures(scene: Scene, schemes: list[Scheme]) -> None:
    verdict = st.empty()
    in_a_row = 4 if len(schemes) == 4 else 3
    columns: list[DeltaGenerator] = []
    for first in range(0, len(schemes), in_a_row):
        columns += elements.side_by_side(in_a_row, f"compare-{first}")

    entries: dict[Scheme, _Entry] = {}
    for column, scheme in zip(columns, schemes, strict=False):
        with column, elements.problems_shown():
            entries[scheme] = _entry(scene, scheme)
            elements.picture(scheme.title, entries[scheme].png, _caption(scheme, entries[scheme]))
    verdict.info(_verdict(scene, entries))
    if entries:
        elements.table([_row(scheme, entry) for scheme, entry in entries.items()])
    st.caption(
        "Where each gives up holds for this draw, on top of the burst and any other losses. Reed-Solomon, the windows "
        "and the 1D code get the 2D code's packets. XOR parity (10 × 10, as in SMPTE 2022-1) and the MDP code have "
        "their own, and meet the same losses in time. All rivals are interleaved and solved exactly. Blocks above "
        f"{LONGEST_DECODED} packets are counted rather than decoded, since a block is whole once as many packets have "
        "arrived as it has tiles; the windows and XOR parity are solved on their equations, without the pixels."
    )
    for column, scheme in zip(columns, schemes, strict=False):  # last, as it takes several solves
        if scheme in entries:
            column.markdown(_giving_up(scene, scheme))


def _losses_in_time(scene: Scene) -> np.ndarray:
    return scene.lost[scene.layout.sent]


def _entry(scene: Scene, scheme: Scheme) -> _Entry:
    def compute() -> _Entry:
        restored = scheme.restore(scene.encoded, _losses_in_time(scene))
        holes = None if restored.is_guessed else restored.missing_tiles
        return _Entry(
            png=scene.png(scene.screen.pixels(restored.picture), holes),
            missing=int(restored.missing_tiles.sum()),
            is_guessed=restored.is_guessed,
            quality=quality(scene.encoded.pixels, restored.picture),
            decode_seconds=restored.decode_seconds,
        )

    return scene.of_losses(("comparison", scheme.title), compute, shared_cache.HEAVY)


def _caption(scheme: Scheme, entry: _Entry) -> str:
    tiles = scheme.layout.tile_count
    fate = "guessed, not restored" if entry.is_guessed else "lost"
    state = f"{percent(entry.missing / tiles)} {fate}" if entry.missing else "Whole"
    return f"{state}; {scheme.packets / tiles - 1:.0%} extra."


def _giving_up(scene: Scene, scheme: Scheme) -> str:
    def compute() -> int:
        return giving_up_loss(scheme, lambda loss: _losses_in_time(scene.with_settings(loss=loss)))

    loss = scene.with_settings(loss=0).of_losses(("giving up", scheme.title), compute, shared_cache.HEAVY)
    return f"Gives up at {loss}% random loss." if loss else "Gives up even without random loss."


def _verdict(scene: Scene, entries: dict[Scheme, _Entry]) -> str:
    """One block of the whole picture is the strongest rival, so it takes part even when it is not shown."""
    ours = _entry(scene, ExactDecoder(scene.layout))
    rivals = {scheme.title: entry.missing for scheme, entry in entries.items() if scheme.is_rival}
    one_block = ReedSolomon(scene.layout, WHOLE_PICTURE)
    rivals[one_block.title] = scene.of_losses(
        "one block", lambda: int(one_block.left_lost(_losses_in_time(scene)).sum())
    )
    headline, reason = ranking(ours.missing, rivals)
    text = f"**{headline}.** {reason}"
    if any(entry.is_guessed and entry.quality.psnr > ours.quality.psnr for entry in entries.values()):
        text += " Guessing scores a higher PSNR, but restores nothing."
    return text


def _row(scheme: Scheme, entry: _Entry) -> dict[str, str]:
    lost = f"{entry.missing:,}"
    if entry.is_guessed and entry.missing:
        lost += " (guessed)"
    return {
        "Scheme": scheme.title,
        "Packets sent": f"{scheme.packets:,}",
        "Tiles lost": lost,
        "PSNR": entry.quality.psnr_text,
        "SSIM": entry.quality.ssim_text,
        "Decoding": "not timed" if entry.decode_seconds is None else f"{entry.decode_seconds * 1000:,.0f} ms",
    }
