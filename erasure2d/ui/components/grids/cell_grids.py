"""Small grids of numbers whose cells are buttons."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from erasure2d.ui.state.settings import passing

_CSS = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY = "cell-grids"


class Cell(NamedTuple):
    name: str
    value: int
    grey: int  # 0 to 255
    state: str  # "picked", "linked", "lost" or ""


def show(grids: Mapping[str, Sequence[Sequence[Cell]]], on_pick: Callable[[Any], None]) -> None:
    """Draws each grid under its title. `on_pick` gets what the browser sent: a grid's number, a row and a column."""
    data = []
    for title, rows in grids.items():
        plain_rows = [[cell._asdict() for cell in row] for row in rows]
        data.append({"title": title, "rows": plain_rows})
    component = st.components.v2.component("cell_grids", html="<div class='grids'></div>", css=_CSS, js=_JS)
    component(key=_KEY, data=data, on_pick_change=passing(_KEY, lambda sent: on_pick(sent.get("pick"))))
