"""The page: shared controls beside one open view."""

import functools
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from codec import must_compile

from . import controls, redraw, settings, share
from .components import address, wake_up
from .elements import problems_shown, show_problem
from .scene import Scene
from .serving import memory, server, uploads, visitors
from .views.budget import view as budget
from .views.compare import view as compare
from .views.how import view as how
from .views.paper import inspector
from .views.paper import view as paper
from .views.repair import own_link
from .views.repair import view as repair
from .views.why import view as why

_TITLES = {
    "repair": "Repair",
    "why": "Why 2D?",
    "how": "How it works",
    "compare": "Compare",
    "budget": "On a budget",
    "paper": "The paper",
}
# "On a budget" is drawn by `_budget_by_itself`.
_VIEWS = {"repair": repair.show, "why": why.show, "how": how.show, "compare": compare.show, "paper": paper.show}
_QUICK_VIEWS = ("repair", "why", "budget")  # which answer a slider at once
_DARK_BITS = 3  # a picture that leaves so many of its top bits unused has at most an eighth of full brightness
_STYLE = Path(__file__).with_name("style.css")


def main() -> None:
    st.set_page_config(page_title="erasure2d", page_icon="🧩", layout="wide")
    st.html(_STYLE)
    st.html(
        "<header class='title'><h1>erasure2d</h1><p>Send a picture through a lossy network, and repair it.</p></header>"
    )
    notices = st.container(key="notices")
    try:
        memory.limit()
    except ValueError as error:
        show_problem(str(error))
        return
    server.prepare_process()
    visitors.greet()
    redraw.begin_page()
    if refused := settings.load_link():
        names = ", ".join(f"`{name}`" for name in refused)
        notices.warning(f"The link had unusable values for {names}; defaults are used.")
    address.tend_address_bar()
    with notices:  # where a wait for the upload is told
        scene = _current_scene()

    left, right = st.container(key="page").columns([1, 3.4], gap="medium")
    with left.container(key="controls", gap="xsmall"):
        with st.container(key="source", gap="xsmall"):
            controls.picture_controls(scene)
        with st.container(key="near", gap="xsmall"):  # on a phone, these too stand above the view
            if scene.settings.view == "budget":
                controls.choose_budget()
            elif scene.settings.view == "paper":
                paper.example_controls()
        sliders = st.container(gap="xsmall")
        if scene.settings.view == "budget":
            controls.budget_controls()
        elif controls.is_shown("code", scene.settings):
            controls.code_controls(scene.settings)
    with right:
        bar = st.container(key="bar", horizontal=True, horizontal_alignment="distribute")
        bar.segmented_control(
            "View",
            list(_TITLES),
            format_func=_TITLES.__getitem__,
            key="view",
            on_change=redraw.whole_page,
            required=True,
            label_visibility="collapsed",
            wrap=True,
        )
        bar.button(
            "Share",
            key="share",
            icon=":material/share:",
            on_click=redraw.whole_page,
            kwargs={settings.OPEN_SHARE: True},
        )
        if st.session_state.pop(settings.OPEN_SHARE, False):
            share.show(scene)
        # In the quick views a slider redraws only this part, which the browser does much sooner.
        # A fragment cannot be interrupted, so the slower views do without.
        if scene.settings.view in _QUICK_VIEWS:
            st.fragment(_sliders_and_view)(sliders)
        else:
            _sliders_and_view(sliders)
    server.compile_the_rest()


def _current_scene() -> Scene:
    return Scene(
        settings=settings.current(),
        upload=uploads.taken_in(st.session_state.get("upload")),
        code_file=st.session_state.get(inspector.CODE_FILE),
        trace=own_link.current_trace(),
        at_full_size=st.session_state.get(controls.FULL_SIZE, False),
    )


def _sliders_and_view(sliders: DeltaGenerator) -> None:
    redraw.begin_fragment()
    scene = _current_scene()
    # On the first screen the pictures go first, as whatever the browser has to redraw holds them up.
    # While the decoder is being compiled, nothing that can do without it waits.
    pictures_first = scene.settings.view == "repair" and not must_compile()
    if not pictures_first:
        _sliders_and_address(sliders, scene)
    if scene.settings.view == "budget":
        st.fragment(_budget_by_itself)()
    else:
        _view(scene, _VIEWS[scene.settings.view])
    if pictures_first:
        _sliders_and_address(sliders, scene)


def _budget_by_itself() -> None:
    """Jobs in the background redraw this. Redrawing the sliders too would undo a move that is just being made."""
    redraw.begin_fragment()
    with wake_up.when_any_ends() as waiting:
        scene = _current_scene()
        settings.show_in_address_bar(scene.settings)
        _view(scene, functools.partial(budget.show, waiting=waiting))


def _view(scene: Scene, show: Callable[[Scene], None]) -> None:
    with st.container(key=f"view-{scene.settings.view}", gap="xsmall"), problems_shown(), _compiling_told():
        if controls.is_shown("upload", scene.settings):
            _about_the_upload(scene)
        show(scene)


def _compiling_told() -> AbstractContextManager[object]:
    """Until all kernels are compiled, any view may have to wait for one. A spinner shows only during a wait."""
    if must_compile():
        return st.spinner("Compiling the decoder for this computer. This happens once, and takes some seconds.")
    return nullcontext()


def _sliders_and_address(sliders: DeltaGenerator, scene: Scene) -> None:
    with sliders:
        if controls.is_shown("loss", scene.settings):
            controls.loss_controls(scene.settings)
        elif scene.settings.view == "why":
            why.sliders()
    settings.show_in_address_bar(scene.settings)


def _about_the_upload(scene: Scene) -> None:
    if scene.upload and scene.upload.problem:
        st.text(scene.upload.name)
        show_problem(f"This file cannot be used: {scene.upload.problem}. The sample is shown instead")
    elif scene.upload and scene.unused_bits >= _DARK_BITS:
        st.info(
            f"This picture has 16 bits a sample but uses only the lowest {16 - scene.unused_bits}, so it looks dark or "
            "black here. Its values are sent as they are.",
            icon=":material/info:",
        )
