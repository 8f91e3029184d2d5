"""Who repairs sooner? The picture arrives packet by packet under our code and its rivals."""

import contextlib
from dataclasses import replace

import numpy as np
import streamlit as st

import codec
from erasure2d.experiments.race import Finish, Runner, finish, race, race_cost, race_tile
from erasure2d.experiments.waits import delay_text
from erasure2d.ui.components import charts, elements
from erasure2d.ui.components.players import player
from erasure2d.ui.controls import menus
from erasure2d.ui.controls.sliders import dock, draw, new_draw, slider
from erasure2d.ui.scene import losses
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving.memory import NoRoomError
from erasure2d.ui.state.settings import widget
from erasure2d.ui.views import other_losses

from . import judging
from .race_words import played, standings

_SECONDS = 14  # the race takes so long to play
_DEADLINES = 120  # points on each curve, at most
_MARK_EVERY = 10  # every tenth point has a mark; the schemes take turns, so that no mark hides another


def sliders(scene: Scene) -> None:
    with dock():
        slider("Random loss", "race_loss", help=f"{losses.RANDOM.help} The race has losses of its own.")
        slider("Row burst length, in rows", "race_rows", "%d", help="An outage that loses so many packet rows at once.")
        draw(losses.POSITION)
    new_draw(scene)


def show(scene: Scene) -> None:
    st.markdown(
        "Each scheme sends the same number of packets, and loses the same ones. A hole closes at the very packet "
        "that determines it."
    )
    main = st.container(gap="xsmall")
    with contextlib.suppress(NoRoomError, *elements.REFUSALS):  # the race above shows the cause
        menus.length_controls(scene.settings, race_scene(scene).layout, ("blocks", "window"))
    st.toggle("Race the dense window, which mixes every tile in its reach", **widget("race_dense"))
    with main, elements.problems_shown():
        own = race_scene(scene)
        results = _play(own)
        for_verdict = st.empty()
        if own.layout.tile != scene.layout.tile:
            st.caption(f"To keep the race easy to follow, this picture goes in {own.layout.tile} px tiles here.")
        st.toggle(
            "Interleave all of them: far longer bursts are repaired, but holes stay open until most has arrived",
            **widget("race_interleave"),
        )
        for_verdict.info(judging.NOT_YET)
        st.markdown(played(results))
        _figures(own, results)
        for_verdict.info(standings(results, _finishes(own)))


def race_scene(scene: Scene) -> Scene:
    chosen = scene.settings
    own = scene.with_settings(loss=chosen.race_loss, interleave=chosen.race_interleave, tile=race_tile(scene.layout))
    return replace(own, burst_rows=chosen.race_rows)


def _play(scene: Scene) -> list[Runner]:
    lengths = scene.settings.lengths_for(scene.layout)
    dense = scene.settings.race_dense
    runners = scene.of_losses(
        ("race", lengths, dense),
        lambda: race(scene.layout, scene.lost, lengths, dense),
        race_cost(scene.layout, lengths, dense),
    )
    panels = []
    for runner in runners:
        # Frame f is the state after f packets, so the packet at time t shows in frame t + 1.
        opens = runner.timeline.sent_at + 1
        closes = np.minimum(runner.timeline.known_at, codec.NEVER - 1) + 1  # NEVER stays as it is
        panels.append(player.picture_panel(scene, runner.title, opens, closes, counts=True))
    _, png = scene.original_preview
    player.play("race", png, panels, last=scene.layout.packet_count, unit="Packet", seconds=_SECONDS, autoplay=True)
    elements.legend([("Not sent yet", "#bbb"), ("Lost, and not repaired yet", elements.LOST_SWATCH)])
    return runners


def _finishes(scene: Scene) -> list[Finish]:
    lengths = scene.settings.lengths_for(scene.layout)
    dense = scene.settings.race_dense
    return judging.in_each_draw(
        scene,
        ("finishes", lengths, dense),
        lambda each: finish(race(scene.layout, each.lost, lengths, dense)),
        race_cost(scene.layout, lengths, dense),
    )


def _figures(scene: Scene, runners: list[Runner]) -> None:
    other_losses.tell(scene)
    left, right = st.columns([1.7, 1], gap="small")
    with left:
        elements.table([_row(runner) for runner in runners])
        st.caption(
            "These figures are of the draw that is played. Delays, or latencies, are in packets, and count only "
            "the holes that close: read them beside the share that never does."
        )
        st.expander("Method").caption(
            "Arithmetic is how many tiles the sender multiplies and adds for a repair packet, on average; fast "
            "Reed-Solomon encoders need far fewer for long blocks. The times come from each scheme's equations, or "
            "for Reed-Solomon from counting, since a block is back once as many packets have arrived as it has tiles."
        )
    deadlines = np.unique(np.geomspace(1, scene.layout.packet_count, _DEADLINES).round().astype(int))
    rows = []
    for turn, runner in enumerate(runners):
        shares = runner.waits.closed_within(deadlines).tolist()
        for index, deadline in enumerate(deadlines.tolist()):
            is_marked = (index + 2 * turn) % _MARK_EVERY == 0
            rows.append({"scheme": runner.title, "deadline": deadline, "share": shares[index], "marked": is_marked})
    x = {
        "field": "deadline",
        "type": "quantitative",
        "title": "Deadline, in packets",
        "scale": {"type": "log", "nice": False},
    }
    colour, shape = charts.by_scheme({runner.key: runner.title for runner in runners}, charts.LEGEND_BELOW)
    encoding = {"x": x, "y": {**charts.SHARE_AXIS, "field": "share", "title": "Holes closed"}, "color": colour}
    right.markdown("**Holes closed within a deadline**")
    lines = {"mark": {"type": "line", "interpolate": "step-after"}, "encoding": encoding}
    marks = {"mark": charts.MARK, "transform": [{"filter": "datum.marked"}], "encoding": {**encoding, "shape": shape}}
    right.vega_lite_chart(rows, {"layer": [lines, marks]}, height=400, alt="Holes closed within a deadline")


def _row(runner: Runner) -> dict[str, str]:
    waits = runner.waits
    return {
        "Scheme": runner.title,
        "Never repaired": waits.never_text,
        "Mean delay": delay_text(waits.mean),
        "99th percentile": delay_text(waits.percentile(99)),
        "Worst": delay_text(waits.percentile(100)),
        "Tiles lost": f"{waits.never:,}",
        "Arithmetic": f"{runner.products:,.0f}",
    }
