"""The page: one bar, and the open view below it."""

import textwrap
import threading
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from codec import must_compile

from .components import download, page_script
from .components.elements import literal, problems_shown, show_problem
from .controls import menus, share
from .scene.scene import Scene
from .serving import memory, offers, sessions, visitors
from .state import code_file, own_files, own_trace, redraw, settings, uploads
from .views import file_notices
from .views.record import View, styles, view_named
from .views.repair import web_page

_VIEWS = {name: view_named(name) for name in settings.VIEWS}
_STYLE = Path(__file__).with_name("style.css").read_text(encoding="utf-8") + styles()
_OPEN_SHARE = "_open_share"  # This key in the session state asks for the Share dialog.
_LONGEST_NAME, _LONGEST_NOTICE = 30, 300  # A notice quotes at most so many characters of a link.
has_been_drawn = threading.Event()  # This is set once the page has been drawn for any visitor.


def main() -> None:
    st.set_page_config(page_title="erasure2d", page_icon="🧩", layout="wide")
    st.html(f"<style>{_STYLE}</style>")
    bar = st.container(key="bar", horizontal=True, vertical_alignment="center", gap="xsmall")
    bar.html("<h1>erasure2d</h1>", width="content")
    notices = st.container(key="notices")
    try:
        memory.limit()
    except ValueError as error:
        show_problem(str(error))
        return
    visitors.greet()
    redraw.begin_page()
    if unused := settings.load_link():
        names = textwrap.shorten(", ".join(f"“{name[:_LONGEST_NAME]}”" for name in unused), _LONGEST_NOTICE)
        notices.warning(f"The link has unknown names or unusable values, which are left out: {literal(names)}.")
    settings.keep_assigned()
    page_script.load()
    with notices:  # A wait for the upload is shown among the notices.
        scene = _current_scene()
    view = _VIEWS[scene.settings.view]

    with bar:
        _bar(scene, view)
    # A new key clears another view's controls at once.
    with st.container(key=f"controls-{scene.settings.view}", horizontal=True, vertical_alignment="bottom"):
        with st.container(key="near"):
            view.first_controls(scene)
        sliders = st.container(key="sliders")
    # In the quick views a slider redraws only this part, which the browser does much sooner.
    # A fragment cannot be interrupted, so the slower views do without.
    st.fragment(_quick_part)(sliders, view)
    if not view.is_quick:
        _sliders_and_view(sliders, view)
    offers.withdraw_undrawn()
    has_been_drawn.set()


def _bar(scene: Scene, view: View) -> None:
    st.segmented_control(
        "View",
        settings.VIEWS,
        format_func=lambda name: _VIEWS[name].title,
        key="view",
        default=scene.settings.view,
        on_change=redraw.whole_page,
        required=True,
        label_visibility="collapsed",
    )
    with st.container(key="source", horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        menus.picture_controls(scene, view.uses_picture)
    with st.container(key="menu", width="content"):
        view.menu(scene)
    st.button("Share", key="share", on_click=redraw.whole_page, kwargs={_OPEN_SHARE: True})
    if st.session_state.pop(_OPEN_SHARE, False):
        share.show(scene, view.share, web_page.offer)


def _current_scene() -> Scene:
    code = code_file.taken_in()  # The code file is read first, as a new one changes the settings.
    scene = Scene(
        settings=settings.current(),
        upload=own_files.PICTURE.take(uploads.look_at),
        code_file=code,
        trace=own_trace.taken_in(),
        at_full_size=st.session_state.get(menus.FULL_SIZE, False),
    )
    held = _files_in(scene)
    for slot in held:
        slot.stop_telling()
    sessions.note_visitor([slot.held.value for slot in held])
    return scene


def _files_in(scene: Scene) -> list[own_files.Slot]:
    has_code = scene.code_file is not None and scene.source.needs_file
    in_use = {own_files.PICTURE: scene.shows_upload, own_files.TRACE: scene.trace, own_files.CODE: has_code}
    return [slot for slot, is_used in in_use.items() if is_used]


def _quick_part(sliders: DeltaGenerator, view: View) -> None:
    """Draw a quick view and its sliders.

    Slow views have this fragment too, or Streamlit would drop a move made just as a quick view was left.
    """
    redraw.begin_fragment()
    settings.keep_assigned()
    if view.is_quick:
        _sliders_and_view(sliders, view)
    else:
        redraw.whole_page()  # A late request for the fragment redraws the whole page.


def _sliders_and_view(sliders: DeltaGenerator, view: View) -> None:
    scene = _current_scene()
    if not view.draws_sliders_last:
        _sliders_and_address(sliders, view, scene)
    with st.container(key="file-notices", gap="xsmall"), problems_shown():
        file_notices.show(scene, view)
    with st.container(key=f"view-{scene.settings.view}", gap="xsmall"), problems_shown(), _compiling_told():
        view.show(scene)
    download.forget_press()
    if view.draws_sliders_last:
        _sliders_and_address(sliders, view, scene)


def _compiling_told() -> AbstractContextManager[object]:
    """Until all kernels are compiled, any view may have to wait for one. A spinner shows only during a wait."""
    if must_compile():
        return st.spinner("Compiling the decoder for this computer. This happens once, and takes some seconds.")
    return nullcontext()


def _sliders_and_address(sliders: DeltaGenerator, view: View, scene: Scene) -> None:
    with sliders:
        view.sliders(scene)
    settings.show_in_address_bar(scene.settings, own_files.for_link(_files_in(scene)))
