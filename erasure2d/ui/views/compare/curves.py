"""The curves under Compare: sweeps over the loss rate or the burst length."""

import time
from typing import Any

import streamlit as st

import channel
from erasure2d.experiments.sweeps import Sweep, sweep_layout
from erasure2d.pipeline.painting import pattern_under
from erasure2d.ui.components import charts, download
from erasure2d.ui.controls import share
from erasure2d.ui.controls.shell_words import command_line
from erasure2d.ui.controls.sliders import slider
from erasure2d.ui.scene import losses
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.state.settings import choice
from erasure2d.wording import counted

_AXES = {"loss": "Random loss", "burst": "Row burst length"}
_MEASURES = {
    "whole": "Pictures restored whole",
    "left_lost": "Tiles left lost",
    "delay": "Mean delay in plain order, in packets",
}
_REDRAW_SECONDS = 3
_NO_BAND = "None"
_GREY = "#888888"


def show(scene: Scene, keys: tuple[str, ...]) -> None:
    st.subheader("Curves", anchor=False)
    st.markdown(
        "Each point repeats the experiment with new losses, on the grid of a 512 × 512 picture. "
        "The dashed limit holds for any code with as many packets as the chosen one."
    )
    chosen = scene.settings
    if {"blocks", "window", "sparse"} & set(keys) and chosen.lengths != chosen.lengths_for(scene.layout):
        st.caption(
            f"That grid is 64 tiles wide, and your picture {scene.layout.tiles[1]:,}. Blocks and windows keep step "
            "with our code's reach, which grows with the width, so their lengths differ from those under the pictures."
        )
    keys = tuple(key for key in keys if key != "inpaint") or ("none",)
    st.radio("Against", format_func=_AXES.__getitem__, **choice("against"), horizontal=True)
    fold = st.expander("Trials and confidence bands").container(horizontal=True, gap="medium")
    with fold:
        slider("Trials at each point", "trials", "%d")
    request = (scene.code, chosen.against, chosen.trials, chosen.interleave, chosen.seed, chosen.lengths, keys)
    others = _other_models(scene)
    key = ("sweep", request, losses.as_keys(others), chosen.paint)  # Visitors share a sweep's trials, too.
    if chosen.paint:
        others += (pattern_under(chosen.paint, sweep_layout(scene.code, chosen.interleave)),)
    sweep = shared_cache.cached(key, lambda: Sweep(*request, others))
    banded = fold.selectbox("95% confidence band of", [_NO_BAND, *_titles(sweep).values()])

    progress = st.empty()
    results = st.empty()
    drawn_at = -float("inf")
    while (done := sweep.trials_done) < sweep.trials:  # Any control ends this run, and the next goes on from here.
        with progress:  # Each trial is a job of its own, so visitors take turns trial by trial.
            shared_cache.cached(("trial", sweep, done), lambda: next(sweep.run(), None), sweep.trial_cost, turns.LONG)
        done += 1
        progress.progress(done / sweep.trials, f"Trial {done} of {sweep.trials}")
        if done < sweep.trials and time.monotonic() > drawn_at + _REDRAW_SECONDS:
            with results.container():
                _draw(sweep, banded)
            drawn_at = time.monotonic()
    progress.empty()
    with results.container():
        _draw(sweep, banded)
    download.button("Download as CSV", lambda: sweep.csv().encode(), "sweep.csv", "text/csv")


def command(scene: Scene) -> str:
    """The command that writes the curves' CSV."""
    chosen = scene.settings
    words = ["erasure2d", "sweep", "--against", chosen.against, *share.loss_words(_other_models(scene))]
    if chosen.paint:
        words += ["--paint", chosen.paint]
    words += [*scene.source.flags(scene.code), "--trials", str(chosen.trials), "--seed", str(chosen.seed)]
    words += ["--block", str(chosen.lengths.block), "--window", str(chosen.lengths.window)]
    if not chosen.interleave:
        words.append("--no-interleave")
    return command_line([*words, "--out", "sweep.csv"])


def _other_models(scene: Scene) -> tuple[channel.Loss, ...]:
    """The scene's losses on the curves' grid, but for the one that they vary, and for paint."""
    chosen = scene.with_settings(**{scene.settings.against: 0}).settings
    rows, columns, _ = sweep_layout(scene.code, chosen.interleave).word_grid
    burst = channel.RowBurst(*losses.stretch(rows, chosen.burst, chosen.position))
    models = losses.models(chosen, burst, scene.trace, rows, columns)
    return tuple(model for model in models if model != channel.RandomLoss(0))


def _titles(sweep: Sweep) -> dict[str, str]:
    return {key: scheme.title for key, scheme in sweep.schemes.items()}


def _draw(sweep: Sweep, banded: str) -> None:
    points = sweep.points()
    rows = [{**point._asdict(), "scheme": sweep.schemes[point.scheme].title} for point in points]
    has_delays = any(point.delay for point in points)
    measures = ["whole", "left_lost", "delay"] if has_delays else ["whole", "left_lost"]
    for column, measure in zip(st.columns(len(measures)), measures, strict=True):
        shown = [row for row in rows if row[measure] is not None]
        column.vega_lite_chart(shown, _chart(sweep, measure, banded), height=480, alt=_MEASURES[measure])

    limit = f"{sweep.limit:.1%} loss" if sweep.against == "loss" else counted(int(sweep.limit), "row")
    sentences = [
        f"{sweep.trials_done} of {sweep.trials} trials at each point.",
        f"Past {limit}, fewer packets arrive than the picture has tiles.",
    ]
    if has_delays:
        sentences.append(
            "A delay counts only the holes that close, so giving up would look quick: the line is dotted where some "
            "never do. A point's tooltip and the CSV give that share, and the 99th percentile."
        )
    if sweep.others:
        sentences.append(f"Also lost at every point: {points[0].other_losses}.")
    st.caption(" ".join(sentences))


def _chart(sweep: Sweep, measure: str, banded: str) -> dict[str, Any]:
    """A Vega-Lite chart: the lines, their points and the limit."""
    by_loss = sweep.against == "loss"
    x_title = "Random loss" if by_loss else f"Row burst, of {sweep.layout.word_grid[0]} packet rows"
    x = {"field": "x", "type": "quantitative", "title": x_title, "axis": {"format": ".0%" if by_loss else "d"}}
    colour, shape = charts.by_scheme(_titles(sweep), charts.LEGEND_BELOW)
    tooltip: list[dict[str, str]] = [{"field": "scheme"}, {"field": "x", "title": x_title}]

    if measure == "delay":
        y = {"field": "delay", "type": "quantitative", "title": _MEASURES[measure], "scale": {"type": "log"}}
        line = {"x": x, "y": y, "color": colour}
        all_close = [{"filter": "datum.never_repaired == 0"}]
        lines = [
            {"mark": {"type": "line", "strokeDash": [2, 3], "strokeWidth": 1.5}, "encoding": line},
            {"mark": "line", "transform": all_close, "encoding": line},
        ]
        tooltip += [
            {"field": "delay", "title": "Mean delay", "format": ",.1f"},
            {"field": "delay_99", "title": "99th percentile", "format": ","},
            {"field": "never_repaired", "title": "Holes never repaired", "format": ".1%"},
        ]
    else:
        y = {**charts.SHARE_AXIS, "field": measure, "title": _MEASURES[measure]}
        line = {"x": x, "y": y, "color": colour}
        band = {**line, "y": {**y, "field": f"{measure}_low"}, "y2": {"field": f"{measure}_high"}}
        one_scheme = [{"filter": {"field": "scheme", "equal": banded}}]
        lines = [
            {"mark": {"type": "area", "opacity": 0.15}, "transform": one_scheme, "encoding": band},
            {"mark": "line", "encoding": line},
        ]
        tooltip.append({"field": measure, "title": _MEASURES[measure], "format": ".1%"})

    limit = {"data": {"values": [{"x": sweep.limit}]}, "encoding": {"x": x}}
    return {
        "layer": [
            *lines,
            {"mark": charts.MARK, "encoding": {**line, "shape": shape, "tooltip": tooltip}},
            {**limit, "mark": {"type": "rule", "strokeDash": [6, 4], "color": _GREY}},
            {**limit, "mark": {"type": "text", "text": "limit", "y": -8, "color": _GREY}},
        ]
    }
