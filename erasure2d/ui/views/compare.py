"""Compare: the same picture and losses under every scheme."""

from typing import NamedTuple

import streamlit as st

from erasure2d.lab.comparison import OURS, RIVALS, SCHEMES, Outcome, compare
from erasure2d.lab.measures import Quality, quality
from erasure2d.lab.report import percent
from erasure2d.lab.rivals import RS_BLOCK
from erasure2d.ui import elements, shared_cache
from erasure2d.ui.scene import Scene


class _Entry(NamedTuple):
    png: bytes
    missing: int
    share_missing: float
    is_guessed: bool
    packets_sent: int
    quality: Quality
    decode_seconds: float | None


def show(scene: Scene) -> None:
    st.markdown(
        "The same picture meets the same losses under six schemes. "
        "Raise “Random loss” to see which code gives up first."
    )
    encoded, loss = scene.encoded, scene.loss

    def summarise(outcome: Outcome) -> _Entry:
        holes = outcome.missing_tiles
        png = scene.png(scene.screen.pixels(outcome.picture), None if outcome.is_guessed else holes)
        measured = quality(encoded.pixels, outcome.picture)
        return _Entry(
            png,
            int(holes.sum()),
            holes.mean(),
            outcome.is_guessed,
            outcome.packets_sent,
            measured,
            outcome.decode_seconds,
        )

    with st.spinner("Sending the picture six times…"):
        entries = scene.of_losses(
            "comparison",
            lambda: [summarise(outcome) for outcome in compare(encoded, loss, scene.settings.seed)],
            shared_cache.HEAVY,
        )
    by_scheme = dict(zip(SCHEMES, entries, strict=True))
    st.info(_ranking(by_scheme))
    columns = [*elements.side_by_side(3, "compare-top"), *elements.side_by_side(3, "compare-bottom")]
    for column, (scheme, entry) in zip(columns, by_scheme.items(), strict=True):
        fate = "guessed, not restored" if entry.is_guessed else "lost"
        caption = f"{percent(entry.share_missing)} {fate}." if entry.missing else "Whole, bit for bit."
        with column:
            elements.picture(SCHEMES[scheme], entry.png, caption)
    st.table([_row(scheme, entry) for scheme, entry in by_scheme.items()], hide_index=True)
    st.caption(
        f"The 1D code runs along rows, and a Reed-Solomon block has about {RS_BLOCK} packets. Both get the 2D "
        "code's packet budget, are interleaved over the whole picture, work in GF(2^8) and are decoded exactly. "
        "One long Reed-Solomon block would bear slightly more loss than any of these."
    )


def _ranking(entries: dict[str, _Entry]) -> str:
    missing = {scheme: entries[scheme].missing for scheme in (*RIVALS, *OURS)}
    if not any(missing.values()):
        return "A tie: all four codes restore the whole picture."
    rival = min(RIVALS, key=missing.__getitem__)
    best = f"the best rival ({SCHEMES[rival]}) leaves {missing[rival]:,} packets lost"
    ours = f"the exact decoder {missing['exact']:,} and the paper's algorithm {missing['paper']:,}"
    if missing[rival] < missing["exact"]:
        winner = "A rival wins here"
    elif missing[rival] > missing["exact"]:
        winner = "The 2D code wins here" + (
            ", but only with the exact decoder" if missing[rival] < missing["paper"] else ""
        )
    else:
        winner = "A rival beats the paper's algorithm here" if missing[rival] < missing["paper"] else "A tie"
    looks_better = entries["inpaint"].is_guessed and entries["inpaint"].quality.psnr > entries["exact"].quality.psnr
    guess = " Guessing scores a higher PSNR than the 2D code, but restores nothing." if looks_better else ""
    return f"**{winner}:** {best}, {ours}.{guess}"


def _row(scheme: str, entry: _Entry) -> dict[str, str]:
    return {
        "Scheme": SCHEMES[scheme],
        "Packets sent": f"{entry.packets_sent:,}",
        "Left lost": f"{entry.missing:,}" + (" (guessed)" if entry.is_guessed and entry.missing else ""),
        "PSNR": entry.quality.psnr_text,
        "SSIM": entry.quality.ssim_text,
        "Decoding": "none" if entry.decode_seconds is None else f"{entry.decode_seconds * 1000:,.0f} ms",
    }
