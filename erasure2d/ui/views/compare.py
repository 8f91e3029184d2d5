"""Compare: the same picture and losses under several schemes, and their curves."""

from typing import NamedTuple

import streamlit as st

from erasure2d.lab.comparison import outcome, ranking
from erasure2d.lab.measures import Quality, quality
from erasure2d.lab.report import percent
from erasure2d.lab.rivals import LONGEST_DECODED, count_blocks
from erasure2d.lab.schemes import SCHEMES, WHOLE_PICTURE, Lengths, distinct, title
from erasure2d.ui import controls, elements, shared_cache
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import MOST_SCHEMES, assign

from . import curves

_CHOICE = "scheme_choice"
_RIVALS = ("rows", "reed-solomon", "blocks", "window", "xor")


class _Entry(NamedTuple):
    png: bytes
    missing: int
    share_missing: float
    is_guessed: bool
    packets_sent: int
    quality: Quality
    decode_seconds: float | None


def show(scene: Scene) -> None:
    chosen, state = scene.settings, st.session_state
    state[_CHOICE] = chosen.schemes.split(".") if chosen.schemes else []
    schemes = distinct(tuple(state[_CHOICE]), chosen.lengths)
    st.multiselect(
        "The same picture meets the same losses under these schemes. Raise “Random loss” to see which gives up first.",
        SCHEMES,
        format_func=lambda scheme: (
            {"blocks": "Reed-Solomon", "window": "Sliding window"}.get(scheme) or title(scheme, chosen.lengths)
        ),
        key=_CHOICE,
        max_selections=MOST_SCHEMES,
        on_change=lambda: assign(schemes=".".join(state[_CHOICE])),
    )
    controls.length_controls()
    if not schemes:
        st.info("Choose a scheme to compare.")
        return
    first, second = st.container(gap="xsmall"), st.container(gap="xsmall")
    with second if chosen.curves_first else first, elements.problems_shown(), st.spinner("Sending the picture…"):
        _pictures(scene, schemes)
    with first if chosen.curves_first else second, elements.problems_shown():
        curves.show(scene, tuple(scheme for scheme in schemes if scheme != "inpaint"))


def _entry(scene: Scene, scheme: str) -> _Entry:
    lengths = scene.settings.lengths

    def compute() -> _Entry:
        picture, holes, sent, seconds, is_guessed = outcome(scheme, scene.encoded, scene.lost, lengths)
        png = scene.png(scene.screen.pixels(picture), None if is_guessed else holes)
        return _Entry(
            png, int(holes.sum()), holes.mean(), is_guessed, sent, quality(scene.encoded.pixels, picture), seconds
        )

    return scene.of_losses(("comparison", title(scheme, lengths)), compute, shared_cache.HEAVY)


def _pictures(scene: Scene, schemes: tuple[str, ...]) -> None:
    lengths, tiles, entries = scene.settings.lengths, scene.layout.tile_count, {}
    verdict = st.empty()
    columns = [column for row in range(0, len(schemes), 3) for column in elements.side_by_side(3, f"compare-{row}")]
    for column, scheme in zip(columns, schemes, strict=False):
        with column, elements.problems_shown():
            entry = entries[scheme] = _entry(scene, scheme)
            fate = "guessed, not restored" if entry.is_guessed else "lost"
            caption = f"{percent(entry.share_missing)} {fate}" if entry.missing else "Whole"
            elements.picture(
                title(scheme, lengths), entry.png, f"{caption}; {entry.packets_sent / tiles - 1:.0%} extra."
            )
    verdict.info(_verdict(scene, entries))
    if entries:
        elements.table([_row(title(scheme, lengths), entry) for scheme, entry in entries.items()])
    st.caption(
        "Reed-Solomon, the window and the 1D code get the 2D code's packet budget. XOR parity (10 × 10, as in SMPTE "
        "2022-1) and the MDP code have their own, and meet the same losses in time. All rivals are interleaved and "
        f"solved exactly. Blocks above {LONGEST_DECODED} packets are counted rather than decoded, since any k packets "
        "suffice; the window and XOR parity are solved on their equations, without the pixels."
    )


def _verdict(scene: Scene, entries: dict[str, _Entry]) -> str:
    """One block of the whole picture is the strongest rival, so it takes part even when it is not shown."""
    lengths, longest, ours = scene.settings.lengths, Lengths(WHOLE_PICTURE), _entry(scene, "exact")
    rivals = {title(scheme, lengths): entry.missing for scheme, entry in entries.items() if scheme in _RIVALS}
    rivals[title("blocks", longest)] = scene.of_losses(
        "one block", lambda: int(count_blocks(scene.layout, longest.block_packets(scene.layout), scene.lost).sum())
    )
    headline, reason = ranking(ours.missing, rivals)
    guessed = entries.get("inpaint")
    looks_better = guessed is not None and guessed.is_guessed and guessed.quality.psnr > ours.quality.psnr
    return f"**{headline}.** {reason}" + " Guessing scores a higher PSNR, but restores nothing." * looks_better


def _row(name: str, entry: _Entry) -> dict[str, str]:
    return {
        "Scheme": name,
        "Packets sent": f"{entry.packets_sent:,}",
        "Tiles lost": f"{entry.missing:,}" + (" (guessed)" if entry.is_guessed and entry.missing else ""),
        "PSNR": entry.quality.psnr_text,
        "SSIM": entry.quality.ssim_text,
        "Decoding": "not timed" if entry.decode_seconds is None else f"{entry.decode_seconds * 1000:,.0f} ms",
    }
