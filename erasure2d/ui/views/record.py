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
    # The next two draw controls in one row above the view, from left to right. A view may draw its own instead.
    # A control that is not drawn keeps its value.
    first_controls: Part = _nothing  # on a phone, only these stand above the view
    sliders: Part = _nothing
    menu: Part = _nothing  # draws one popover in the bar, such as `menus.code_controls`
    share: Part = share.repair  # what Share gives beside the link
    uses_picture: bool = True
    tells_picture_notes: bool = False  # the view itself says what was changed in the picture, so no notice does
    is_quick: bool = False  # the view answers a slider at once, so a move need not redraw the whole page
    draws_sliders_last: bool = False  # the address must follow the sliders, so it is then written after the view


def view_named(name: str) -> View:
    view: View = importlib.import_module(f"{__package__}.{name}.view").VIEW
    return view


def styles() -> str:
    """Join all the style sheets in the views' folders."""
    files = [file for name in VIEWS for file in sorted(Path(__file__).with_name(name).glob("*.css"))]
    return "".join(file.read_text(encoding="utf-8") for file in files) + "".join(map(_once_it_is_left, VIEWS))


def _once_it_is_left(name: str) -> str:
    """Return the rule that keeps the pointer off a view's sliders as soon as another view is chosen.

    A slider reports a moment after it is let go. By then the next view may have drawn its own, with the old value.
    """
    is_left = f':has(> .st-key-bar .st-key-view button:nth-of-type({VIEWS.index(name) + 1})[aria-checked="false"])'
    return f"{is_left} ~ * :is(.st-key-view-{name}, .st-key-controls-{name}) .stSlider {{ pointer-events: none; }}"
