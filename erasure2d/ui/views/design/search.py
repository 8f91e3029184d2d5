"""“Find better taps”. Each better code becomes the page's code at once, so a search that is cut short loses nothing.

The search runs within the script, so any control ends it, and so does the visitor's leaving.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import streamlit as st

from erasure2d.experiments import design
from erasure2d.ui.components import elements
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.state.settings import Settings, assign, current, refusing
from erasure2d.wording import typeset

from . import figures, history, taps

_SEARCH, _OUTCOME = "_search_for_taps", "_outcome_of_search"  # keys in the session state


@dataclass
class Search:
    settings: Settings  # It goes on only in a run with these.
    steps: Iterator[design.Found] | None = None
    percent_done: int = 0
    has_found: bool = False


def taken_up(scene: Scene) -> Search | None:
    """Return the search that this run is to begin or carry on. No later run will, unless this one hands it on."""
    search = st.session_state.pop(_SEARCH, None)
    return search if search and search.settings == scene.settings else None


def button(scene: Scene, search: Search | None) -> None:
    def begin() -> None:
        if history.change(scene, scene.code.coefficients, is_a_step=True):
            st.session_state[_SEARCH] = Search(current())

    if search:
        st.button("Stop", on_click=lambda: st.session_state.pop(_SEARCH, None))
    else:
        st.button("Find better taps", on_click=begin)
        if outcome := st.session_state.pop(_OUTCOME, None):
            st.info(outcome)
        else:
            st.caption("The search keeps this memory, and adds no taps.")


def carry_on(scene: Scene, search: Search) -> None:
    """Search until a code beats the scene's, or to the end. Then have the page drawn anew."""
    try:
        better = _next_better(scene, search)
    except elements.REFUSALS as error:
        st.session_state[_OUTCOME] = elements.literal(typeset(str(error)))
    else:
        if better:
            assign(generator=better.generator)
            st.session_state[_SEARCH] = replace(search, settings=better, has_found=True)
        elif search.has_found:
            st.session_state[_OUTCOME] = "These are the best taps that were found. Undo brings yours back."
        else:
            st.session_state[_OUTCOME] = "No better taps were found. More memory would give them more room."
    st.rerun()


@refusing()
def _next_better(scene: Scene, search: Search) -> Settings | None:
    """The search's leader counts as better only if the figure on the page says so, which has other draws."""
    words = "Searching. The best so far is shown."
    bar = st.progress(search.percent_done, words)
    with shared_cache.working(scene.cost, turns.LONG):
        search.steps = search.steps or _steps(scene)
        for found in search.steps:
            if int(100 * found.done) > search.percent_done:
                search.percent_done = int(100 * found.done)
                bar.progress(search.percent_done, words)
            leader = scene.with_settings(**history.as_settings(found.code))
            if _worth(leader) > _worth(scene):
                return leader.settings
    return None


def _worth(scene: Scene) -> float:
    share = figures.tolerated(scene)
    return -1 if share is None else share


def _steps(scene: Scene) -> Iterator[design.Found]:
    code, layout = scene.code, scene.layout
    return design.search(
        code.n,
        code.k,
        code.mu1,
        code.mu2,
        code.gf,
        taps=int(taps.counts(code).max()),
        loss=figures.without_random_loss(scene).loss,
        grid=layout.message_grid[:2],
        method=scene.decoder.quickest,
        interleave=layout.interleave,
        seed=scene.settings.seed,
    )
