"""Curves: sweeps over the loss rate or the burst length."""

from typing import Any

import streamlit as st

from erasure2d.lab.comparison import SCHEMES
from erasure2d.lab.sweeps import SWEPT_SCHEMES, Sweep
from erasure2d.ui import elements
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import ALLOWED, assign, slider, widget

_AXES = {"loss": "Random loss", "burst": "Burst length"}
_LABELS = {**SCHEMES, "none": "No code (guessed or not)"}
_COLOURS = ["#888888", "#e69f00", "#cc79a7", "#56b4e9", "#009e73"]
_SHAPES = ["cross", "triangle-up", "diamond", "square", "circle"]


def show(scene: Scene) -> None:
    st.markdown(
        "Each point repeats the experiment with new losses, on the grid of a 512 × 512 picture. "
        "Look where each curve falls, and how near that is to the dashed limit that no code of this rate can pass."
    )
    chosen, state = scene.settings, st.session_state
    bar = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    with bar:
        st.radio("Against", ALLOWED["against"], format_func=_AXES.__getitem__, **widget("against"), horizontal=True)
        slider("Trials at each point", "trials", "%d")
    request = (scene.code, chosen.against, chosen.trials, chosen.interleave, chosen.seed)
    if state.get("_sweep_request") != request:
        assign(_sweep=Sweep(*request), _sweep_request=request, sweeping=False)
    sweep: Sweep = state["_sweep"]
    finished = sweep.trials_done == sweep.trials

    with bar:
        if state.sweeping and not finished:
            st.button("Stop", icon=":material/stop:", on_click=assign, kwargs={"sweeping": False})
        else:
            label = "Continue" if 0 < sweep.trials_done < sweep.trials else "Run the sweep"
            st.button(label, type="primary", disabled=finished, on_click=assign, kwargs={"sweeping": True})
    if state.sweeping and not finished:
        progress = st.progress(sweep.trials_done / sweep.trials, "Starting…")
        for done in sweep.run():
            progress.progress(done / sweep.trials, f"Trial {done} of {sweep.trials}")
        st.rerun()
    if sweep.trials_done:
        _results(sweep)


def _results(sweep: Sweep) -> None:
    rows = [{**point._asdict(), "scheme": _LABELS[point.scheme]} for point in sweep.points()]
    measures = {"whole": "Pictures restored whole", "left_lost": "Packets left lost"}
    for column, (measure, title) in zip(st.columns(2), measures.items(), strict=True):
        column.markdown(f"**{title}**")
        column.vega_lite_chart(rows, _chart(sweep, measure, title), height=470)
    limit = f"{sweep.limit:.1%} loss" if sweep.against == "loss" else f"{sweep.limit} rows"
    st.caption(
        f"{sweep.trials_done} of {sweep.trials} trials at each point; bands are 95% confidence intervals. "
        f"Past {limit}, fewer packets arrive than the picture has. The loss sliders play no part here."
    )
    elements.download("Download as CSV", sweep.csv(), "sweep.csv", "text/csv")


def _chart(sweep: Sweep, measure: str, title: str) -> dict[str, Any]:
    """A Vega-Lite chart: bands, lines and the limit."""
    by_loss = sweep.against == "loss"
    x_title = "Random loss" if by_loss else f"Burst length, of {sweep.layout.word_grid[0]} packet rows"
    x = {"field": "x", "type": "quantitative", "title": x_title, "axis": {"format": ".0%" if by_loss else "d"}}
    y = {"type": "quantitative", "title": None, "axis": {"format": ".0%"}, "scale": {"domain": [0, 1]}}
    names = [_LABELS[scheme] for scheme in SWEPT_SCHEMES]
    legend = {
        "orient": "bottom",
        "direction": "vertical",
        "rowPadding": 0,
        "symbolSize": 80,
        "title": None,
        "labelLimit": 0,
        "symbolOpacity": 1,
    }
    colour = {"field": "scheme", "scale": {"domain": names, "range": _COLOURS}, "legend": legend}
    shape = {"field": "scheme", "scale": {"domain": names, "range": _SHAPES}, "legend": legend}
    tooltip = [
        {"field": "scheme"},
        {"field": "x", "title": x_title},
        {"field": measure, "title": title, "format": ".1%"},
    ]
    line = {"x": x, "y": {**y, "field": measure}, "color": colour}
    band = {**line, "y": {**y, "field": f"{measure}_low"}, "y2": {"field": f"{measure}_high"}}
    limit = {"data": {"values": [{"x": sweep.limit}]}, "encoding": {"x": x}}
    return {
        "layer": [
            {"mark": {"type": "area", "opacity": 0.15}, "encoding": band},
            {"mark": "line", "encoding": line},
            {
                "mark": {"type": "point", "filled": True, "size": 50},
                "encoding": {**line, "shape": shape, "tooltip": tooltip},
            },
            {**limit, "mark": {"type": "rule", "strokeDash": [6, 4], "color": "#888888"}},
            {**limit, "mark": {"type": "text", "text": "limit", "y": -8, "color": "#888888"}},
        ]
    }
