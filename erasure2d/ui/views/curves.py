"""The curves under Compare: sweeps over the loss rate or the burst length."""

import time
from typing import Any

import streamlit as st

from erasure2d.lab.schemes import title
from erasure2d.lab.sweeps import Sweep
from erasure2d.ui import charts, elements, shared_cache
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import ALLOWED, slider, widget

_AXES = {"loss": "Random loss", "burst": "Burst length"}
_MEASURES = {
    "whole": "Pictures restored whole",
    "left_lost": "Tiles left lost",
    "delay": "Delay in plain order, in packets",
}
_REDRAW_SECONDS = 3


def show(scene: Scene, schemes: tuple[str, ...]) -> None:
    st.subheader("Curves", anchor=False)
    st.markdown(
        "Each point repeats the experiment with new losses, on the grid of a 512 × 512 picture. "
        "Look where each curve falls, and how near that is to the dashed limit that no code of this rate can pass."
    )
    chosen, schemes = scene.settings, schemes or ("none",)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.radio("Against", ALLOWED["against"], format_func=_AXES.__getitem__, **widget("against"), horizontal=True)
        slider("Trials at each point", "trials", "%d")
    request = (scene.code, chosen.against, chosen.trials, chosen.interleave, chosen.seed, chosen.lengths, schemes)
    sweep = shared_cache.cached(("sweep", request), lambda: Sweep(*request))  # visitors share its trials, too
    progress, results, drawn_at = st.empty(), st.empty(), -float("inf")
    for done in sweep.run():  # any control ends this run, and the next goes on from here
        progress.progress(done / sweep.trials, f"Trial {done} of {sweep.trials}")
        if done < sweep.trials and time.monotonic() > drawn_at + _REDRAW_SECONDS:
            with results.container():
                _draw(sweep)
            drawn_at = time.monotonic()
    progress.empty()
    with results.container():
        _draw(sweep)
    elements.download("Download as CSV", sweep.csv(), "sweep.csv", "text/csv")


def _draw(sweep: Sweep) -> None:
    points = sweep.points()
    rows = [{**point._asdict(), "scheme": title(point.scheme, sweep.lengths)} for point in points]
    measures = list(_MEASURES)[: 2 + any(point.delay for point in points)]
    for column, measure in zip(st.columns(len(measures)), measures, strict=True):
        column.markdown(f"**{_MEASURES[measure]}**")
        shown = [row for row in rows if row[measure] is not None]
        column.vega_lite_chart(shown, _chart(sweep, measure), height=520, alt=_MEASURES[measure])
    limit = f"{sweep.limit:.1%} loss" if sweep.against == "loss" else f"{sweep.limit} rows"
    delay = " The delay is the mean over repaired tiles alone, for exact decoders." * ("delay" in measures)
    st.caption(
        f"{sweep.trials_done} of {sweep.trials} trials at each point; bands are 95% confidence intervals. "
        f"Past {limit}, fewer packets arrive than the picture has.{delay} The loss sliders play no part here."
    )


def _chart(sweep: Sweep, measure: str) -> dict[str, Any]:
    """A Vega-Lite chart: bands, lines and the limit."""
    by_loss, is_share = sweep.against == "loss", measure != "delay"
    x_title = "Random loss" if by_loss else f"Burst length, of {sweep.layout.word_grid[0]} packet rows"
    x = {"field": "x", "type": "quantitative", "title": x_title, "axis": {"format": ".0%" if by_loss else "d"}}
    y = charts.SHARE_AXIS if is_share else {"type": "quantitative", "title": None, "scale": {"type": "log"}}
    colour, shape = charts.by_scheme([title(scheme, sweep.lengths) for scheme in sweep.schemes])
    tooltip = [
        {"field": "scheme"},
        {"field": "x", "title": x_title},
        {"field": measure, "title": _MEASURES[measure], "format": ".1%" if is_share else ",.1f"},
    ]
    line = {"x": x, "y": {**y, "field": measure}, "color": colour}
    band = {**line, "y": {**y, "field": f"{measure}_low"}, "y2": {"field": f"{measure}_high"}}
    limit = {"data": {"values": [{"x": sweep.limit}]}, "encoding": {"x": x}}
    return {
        "layer": [
            *[{"mark": {"type": "area", "opacity": 0.06}, "encoding": band}] * is_share,
            {"mark": "line", "encoding": line},
            {
                "mark": {"type": "point", "filled": True, "size": 50},
                "encoding": {**line, "shape": shape, "tooltip": tooltip},
            },
            {**limit, "mark": {"type": "rule", "strokeDash": [6, 4], "color": "#888888"}},
            {**limit, "mark": {"type": "text", "text": "limit", "y": -8, "color": "#888888"}},
        ]
    }
