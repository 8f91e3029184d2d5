"""The ways out of a code, field or tile size that is refused: back, or on to one that would do."""

from typing import Any

import streamlit as st

from erasure2d.ui.components import elements
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state import redraw
from erasure2d.ui.state.settings import Settings
from erasure2d.wording import typeset

_CHOICES = ("code", "field", "tile")
_LAST_GOOD = "_last_good_code"  # This key in the session state holds the latest choices that worked.


def tell(scene: Scene) -> None:
    """Says why the code's menu is refused, if it is, and offers the ways out."""
    if reason := _reason(scene):
        elements.show_problem(reason)
        offer_ways_out(scene, "menu")
    else:
        st.session_state[_LAST_GOOD] = _choices(scene.settings)


def offer_ways_out(scene: Scene, place: str) -> None:
    """Draws a button for each way out, all of which have been tried. `place` makes their keys unique."""
    if not _reason(scene):
        return
    chosen = scene.settings
    earlier = [st.session_state.get(_LAST_GOOD, {}), _choices(Settings())]
    larger_fields = [{"field": bits} for bits in scene.source.fields if bits > chosen.field]
    with st.container(horizontal=True, gap="xsmall"):
        if back := _first_that_works(scene, earlier):
            name = scene.with_settings(**back).source.name
            st.button(f"Back to {name}", key=f"back-{place}", on_click=redraw.whole_page, kwargs=back)
        if onward := _first_that_works(scene, [{"tile": Settings.tile}, *larger_fields[:3]]):
            label = typeset(f"Use GF(2^{onward['field']})") if "field" in onward else "Use the automatic tile size"
            st.button(label, key=f"onward-{place}", on_click=redraw.whole_page, kwargs=onward)


def _choices(settings: Settings) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in _CHOICES}


def _first_that_works(scene: Scene, changes: list[dict[str, Any]]) -> dict[str, Any] | None:
    return next((change for change in changes if not _reason(scene.with_settings(**change))), None)


def _reason(scene: Scene) -> str | None:
    try:
        _ = scene.layout
    except elements.REFUSALS as error:
        return str(error)
    except Exception:  # The settings are not to blame, and the view tells what is.
        return None
    return None
