"""A codeword as a table, in which a click or a key erases a symbol or brings it back. Taps are set likewise."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from erasure2d.ui.state.settings import passing

_CSS = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_HTML = '<div class="grid" role="group" aria-label="{}"><table></table></div>'


class Symbols(NamedTuple):
    """The lists have one entry for each symbol, row by row."""

    shape: tuple[int, ...]  # rows, cells, n
    texts: list[str]
    states: list[str]  # "" for one that arrived; else "erased", "now", "earlier", "twin" or "unsent"
    active: tuple[str, int] | None  # the direction and the line of the current step
    characters: int  # the length of the longest text that any state could have


def show(symbols: Symbols, erased: np.ndarray, pattern_name: str, on_change: Callable[[np.ndarray], None]) -> None:
    """`on_change` gets the new mask. Clicks that were meant for another `pattern_name` are dropped."""
    _mount("symbol_grid", "The codeword", symbols._asdict(), erased, pattern_name, on_change)


def show_taps(taps: np.ndarray, pattern_name: str, on_change: Callable[[np.ndarray], None]) -> None:
    """Does as `show` for a mask of taps. To the script, a tap is like an erased symbol without a text."""
    states = ["erased" if is_set else "" for is_set in taps.flat]
    data = {"shape": (*taps.shape, 1), "texts": [], "states": states, "areTaps": True}
    _mount("tap_grid", "The taps", data, taps, pattern_name, on_change)


def _mount(
    name: str,
    label: str,
    data: dict[str, Any],
    marked: np.ndarray,
    pattern_name: str,
    on_change: Callable[[np.ndarray], None],
) -> None:
    def pass_on(sent: dict[str, Any]) -> None:
        request = sent.get("wishes")
        if isinstance(request, dict) and request.get("pattern") == pattern_name:
            on_change(with_wishes(marked, request.get("wishes")))

    key = name.replace("_", "-")
    component = st.components.v2.component(name, html=_HTML.format(label), css=_CSS, js=_JS)
    component(key=key, data={**data, "pattern": pattern_name}, on_wishes_change=passing(key, pass_on))


def with_wishes(erased: np.ndarray, wishes: Any) -> np.ndarray:
    """Each wish is a symbol's number and whether it is to be erased. The browser may send anything."""
    changed = erased.copy()
    for wish in wishes if isinstance(wishes, list) else []:
        match wish:
            case [int(number), bool(is_erased)] if 0 <= number < erased.size:
                changed.flat[number] = is_erased
    return changed
