"""Why 2D? A cross is lost, and three real decodings stand beside it: by rows, by columns, and by both."""

import numpy as np
import streamlit as st

from erasure2d.experiments.cross import BOTH, MEMORIES
from erasure2d.pictures.figure import Panel
from erasure2d.resources import WHY_2D
from erasure2d.ui.components import download, elements, handles, tiled_picture
from erasure2d.ui.components.handles import Handle
from erasure2d.ui.components.held import role, verdict_place
from erasure2d.ui.controls import share
from erasure2d.ui.controls.sliders import dock, slider
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import DAMAGED, Outcome
from erasure2d.ui.state import redraw
from erasure2d.ui.state.settings import assign
from erasure2d.ui.views.how import watch
from erasure2d.ui.views.record import View
from erasure2d.wording import counted, typeset

from .scene import as_bursts, stripes, tracks_of, under_cross
from .verdict import verdict


def show(scene: Scene) -> None:
    st.markdown("A cross is lost. Each code's repair packets sum 25 tiles: only their **shape** differs.")
    # The sliders are drawn first, so that they never wait for a picture. style.css lays these four places out.
    page = st.container(key="why")
    for_pictures, for_verdict, for_shapes, for_buttons = (
        page.container(key=f"why-{name}", gap="xsmall") for name in ("pictures", "verdict", "shapes", "buttons")
    )
    with page, dock():
        slider("Stripe across: width in tiles", "cross_rows", "%d")
        slider("Stripe across: top to bottom", "cross_y")
        slider("Stripe down: width in tiles", "cross_columns", "%d")
        slider("Stripe down: left to right", "cross_x")
    scenes = {title: under_cross(scene, title) for title in MEMORIES}
    with for_pictures:
        outcomes = _pictures(scene, scenes)
    with for_verdict:
        sentences = _verdict(scene, scenes, outcomes)
    shapes = "".join(_reach(title, own) for title, own in scenes.items())
    for_shapes.html(f'<div class="reaches"><p>Magenta is lost. Drag a stripe.</p>{shapes}</div>')
    with for_buttons, st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        download.figure_button(scenes[BOTH], lambda: _panels(scenes), sentences, _settings(scenes[BOTH]))
        if st.button("Replay the paper's algorithm"):
            _replay(under_cross(scene, BOTH, method="paper"), outcomes[BOTH])
        if st.button("When to choose 2D"):
            _when_to_choose()
    with for_buttons, st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("A 1D code that is long, or well shuffled, mends a cross too.", width="content")
        in_compare = {"view": "compare", "question": "first", **as_bursts(scenes[BOTH])}
        st.button("Compare them", on_click=redraw.whole_page, kwargs=in_compare)


def _pictures(scene: Scene, scenes: dict[str, Scene]) -> dict[str, Outcome]:
    damaged, *columns = elements.side_by_side(4, "why", scene.full_picture.shape)
    with damaged, elements.frame("cross", "Damaged"):
        cross_alone = tiled_picture.damaged(scenes[BOTH])
        tiled_picture.draw(scenes[BOTH], "cross", "Damaged", cross_alone, role(scene, DAMAGED))
        _handles(scenes[BOTH])
    outcomes = {}
    for column, (title, own) in zip(columns, scenes.items(), strict=True):
        outcomes[title] = Outcome.of(own.result)
        with column:
            tiled_picture.show(own, title, title, tiled_picture.restored(own), live=role(scene, title))
    return outcomes


def _verdict(scene: Scene, scenes: dict[str, Scene], outcomes: dict[str, Outcome]) -> str:
    """Show the verdict, and return its words."""
    headline, figures = verdict(outcomes)
    sentences = f"**{headline}** {figures}"
    with verdict_place(scene, tracks_of(scenes)):
        if any(tiled_picture.restored(own).png for own in scenes.values()):
            elements.show_wrong_pixels("The decoder")
        elif scenes[BOTH].result.exact:
            st.success(sentences)
        else:
            st.warning(sentences)
    return sentences


def _about(scene: Scene) -> str:
    code = scene.code
    return f"Sums {code.mu1 + 1} × {code.mu2 + 1} tiles. {counted(scene.result.packets_sent, 'packet')} sent."


def _panels(scenes: dict[str, Scene]) -> list[Panel]:
    panels = [tiled_picture.panel(scenes[BOTH], "Damaged", tiled_picture.damaged(scenes[BOTH]))]
    for title, own in scenes.items():
        panels.append(tiled_picture.panel(own, title, tiled_picture.restored(own), _about(own)))
    return panels


def _settings(scene: Scene) -> str:
    across, down = stripes(scene)
    return (
        f"Three convolutional codes of rate 1/2 over {typeset(str(scene.code.gf))}, in plain order, "
        f"with the exact solver. {scene.layout.tile} px tiles. Losses: {across | down}."
    )


def _reach(title: str, scene: Scene) -> str:
    """A drawing of the tiles that one repair packet sums (style.css)."""
    drawing = f'<i style="--rows: {scene.code.mu1 + 1}; --columns: {scene.code.mu2 + 1}"></i>'
    lines = _about(scene).replace(". ", ".<br>")
    return f'<div class="reach">{drawing}<p><b>{title}.</b> {lines}</p></div>'


def _handles(scene: Scene) -> None:
    chosen = scene.settings
    across, down = stripes(scene)
    height, width = scene.layout.shape[:2]
    tile_height, tile_width = chosen.tile / height, chosen.tile / width

    def keep(places: list[tuple[float, float]]) -> None:
        (_, y), (x, _) = places
        assign(cross_y=round(100 * y), cross_x=round(100 * x))

    both = [
        Handle(
            "Stripe across",
            0,
            chosen.cross_y / 100,
            width=1,
            height=across.rows * tile_height,
            sliders={"y": "cross_y"},
        ),
        Handle(
            "Stripe down", chosen.cross_x / 100, 0, width=down.columns * tile_width, height=1, sliders={"x": "cross_x"}
        ),
    ]
    handles.show("cross", both, keep)


@st.dialog("The paper's algorithm on this cross", width="large")
def _replay(scene: Scene, exact: Outcome) -> None:
    with elements.problems_shown():
        result = scene.result
        steps = result.grid.tile_steps
        directions = np.array([step.direction for step in result.plan.steps])[steps[steps >= 0]].tolist()
        along_columns, along_rows = directions.count("column"), directions.count("row")
        if not result.grid.lost_tiles.any():
            st.markdown("No tile is lost, so there is nothing to replay. Widen a stripe.")
            return
        text = f"It restores {counted(along_columns, 'tile')} along columns, and {along_rows:,} along rows."
        if result.exact and not along_rows and scene.settings.cross_columns:
            text += (
                " Here columns suffice, as this code's repair packets beside the stripe down also sum tiles within it. "
                "Under “Columns only” they sum their own column alone."
            )
        if missing := result.picture_packets["missing"]:
            text += f" It leaves {missing:,} lost, and the exact solver behind the three pictures {exact.missing:,}."
        st.markdown(text)
        watch.play(scene, autoplay=True)


@st.dialog("When a 2D code is worth choosing", width="medium")
def _when_to_choose() -> None:
    """Show that page of the docs, as a visitor may have no other way to open it."""
    _title, _, text = WHY_2D.read_text(encoding="utf-8").partition("\n")
    st.container(key="when-to-choose").markdown(text)


def _share(scene: Scene) -> None:
    share.repair(under_cross(scene, BOTH), BOTH)


VIEW = View("Why 2D?", show, share=_share, is_quick=True, draws_sliders_last=True)
