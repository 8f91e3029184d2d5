"""The chart under On a budget: quality against loss, with the current losses marked."""

import math
from typing import Any

import streamlit as st

from erasure2d.experiments.budget import PROTECTIONS, Curve
from erasure2d.experiments.measures import psnr_text
from erasure2d.ui.components import charts

from .scene import Mark

_TITLE = "Quality against loss"
_TICK = 10  # dB
_HEIGHT = 196  # pixels, which a window of 1280 x 720 has left below the pictures


def placeholder() -> None:
    st.html(f'<div class="no-picture" style="height: {_HEIGHT}px">Measuring the curves…</div>')


def show(curves: dict[str, Curve], marks: dict[str, Mark]) -> None:
    points = [
        ("curve", protection, percent / 100, psnr)
        for protection, curve in curves.items()
        for percent, psnr in zip(curve.percents, curve.psnrs, strict=True)
    ]
    points += [("now", protection, loss, psnr) for protection, (loss, psnr) in marks.items()]
    ticks = _ticks([psnr for *_, psnr in points])
    heights = {None: min(ticks), math.inf: max(ticks)}
    rows = [
        {
            "kind": kind,
            "scheme": PROTECTIONS[protection],
            "loss": loss,
            "height": heights.get(psnr, psnr),
            "PSNR": "no picture" if psnr is None else psnr_text(psnr),
        }
        for kind, protection, loss, psnr in points
    ]
    st.vega_lite_chart(rows, _chart(ticks), height=_HEIGHT, alt=_TITLE)
    fewest = min(curve.trials for curve in curves.values())
    most = max(curve.trials for curve in curves.values())
    trials = f"{most}" if fewest == most else f"{fewest} to {most}"
    st.caption(
        f"Marks are your losses now, and lines are medians under random loss (trials: {trials}). "
        "Ours protects the early layers most; equal protection treats all alike."
    )


def _ticks(psnrs: list[float | None]) -> dict[int, str]:
    """Returns the label at each height. "No picture" stands below all figures, and an identical picture above them."""
    finite = [psnr for psnr in psnrs if psnr is not None and math.isfinite(psnr)]
    lowest = _TICK * math.floor(min(finite, default=0) / _TICK)
    highest = _TICK * math.ceil(max(finite, default=0) / _TICK)
    ticks = {lowest - _TICK: "no picture"}
    if finite:
        ticks |= {height: f"{height} dB" for height in range(lowest, highest + 1, _TICK)}
    if math.inf in psnrs:
        ticks[highest + _TICK] = "∞"
    return ticks


def _chart(ticks: dict[int, str]) -> dict[str, Any]:
    """A Vega-Lite chart: lines, and marks for the current losses."""
    labels = {str(height): label for height, label in ticks.items()}
    close_labels = {"format": ".0%", "labelPadding": 4, "titlePadding": 2}
    x = {**charts.SHARE_AXIS, "field": "loss", "title": "Packets lost", "axis": close_labels}
    y = {
        "field": "height",
        "type": "quantitative",
        "title": "Quality",
        "scale": {"domain": [min(ticks), max(ticks)], "nice": False},
        "axis": {"values": list(ticks), "labelOverlap": False, "labelExpr": f"{labels}[datum.value]"},
    }
    colour, shape = charts.by_scheme(PROTECTIONS, charts.LEGEND_ABOVE)
    tooltip = [{"field": "scheme"}, {"field": "loss", "title": "Packets lost", "format": ".0%"}, {"field": "PSNR"}]
    line = {"x": x, "y": y, "color": colour, "tooltip": tooltip}
    return {
        "padding": 0,
        "layer": [
            {"transform": [{"filter": "datum.kind == 'curve'"}], "mark": "line", "encoding": line},
            {
                "transform": [{"filter": "datum.kind == 'now'"}],
                "mark": {"type": "point", "filled": True, "size": 170, "opacity": 1},
                "encoding": {**line, "shape": shape},
            },
        ],
    }
