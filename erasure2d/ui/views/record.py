"""What the page needs to know of a view."""

import importlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from erasure2d.ui.controls import share
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import VIEWS

Part = Callable[[Scene], None]  # draws a part of the page


def _nothing(scene: Scene) -> None:
    pass


class View(NamedTuple):
    title: str
    show: Part
    # The next three draw controls in one row above the view, from left to right. A view may draw its own instead.
    # A control that is not drawn keeps its value.
    first_controls: Part = _nothing  # on a phone, only these stand above the view
    sliders: Part = _nothing
    menu: Part = _nothing  # draws one popover in the bar, such as `menus.code_controls`
    share: Part = share.repair  # what Share gives beside the link
    uses_picture: bool = True
    is_quick: bool = False  # the view answers a slider at once, so a move need not redraw the whole page
    draws_sliders_last: bool = False  # the address must follow the sliders, so it is then written after the view


def view_named(name: str) -> View:
    view: View = importlib.import_module(f"{__package__}.{name}.view").VIEW
    return view


def styles() -> str:
    """Join all the style sheets in the views' folders."""
    files = [file for name in VIEWS for file in sorted(Path(__file__).with_name(name).glob("*.css"))]
    return "".join(file.read_text(encoding="utf-8") for file in files)
