"""The bar's menus, and the controls that views share. A view draws those that have an effect on it."""

import math
from collections.abc import Collection
from typing import Any, Literal

import streamlit as st

from codec import DECODERS
from erasure2d.experiments.schemes.catalogue import suited_lengths
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.presets import LARGE_FIELD, NAMES
from erasure2d.ui.components import elements
from erasure2d.ui.scene.codes import SOURCES
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import incoming
from erasure2d.ui.serving.memory import NoRoomError
from erasure2d.ui.state import own_files, redraw, uploads
from erasure2d.ui.state.settings import ALLOWED, Settings, assign, choice, passing, widget

from . import refusals

FULL_SIZE = "full_size"  # the key of the switch


def picture_controls(scene: Scene, is_shown: bool) -> None:
    if not is_shown:
        # They are only hidden, as Streamlit forgets the file of an uploader that is not drawn. A listed file stays.
        st.html("<style>:has(> .st-key-source):not(:has(.stFileChip)) { display: none; }</style>")
    st.selectbox(
        "Sample picture",
        format_func=lambda name: SAMPLES[name].title,
        **choice("sample"),
        on_change=own_files.PICTURE.stop_telling,
        disabled=scene.shows_upload,
        label_visibility="collapsed",
    )
    # Formats are told by content, so no name is turned away.
    uploader(
        own_files.PICTURE,
        "Your own picture",
        on_change=redraw.whole_page,
        kwargs={FULL_SIZE: False},
        label_visibility="collapsed",
    )
    if scene.upload and scene.upload.shrunk:
        with st.popover("Full size" if scene.at_full_size else "Shrunk", key="size_menu"):
            _size_controls(scene, scene.upload.shrunk)


def uploader(slot: own_files.Slot, label: str, max_upload_size: float = math.inf, **options: Any) -> None:
    """Draws an uploader for files of at most `max_upload_size` MB, or less if the server takes less."""
    largest = int(min(max_upload_size, incoming.largest_file()))
    width: Literal["content", "stretch"] = "content" if slot == own_files.PICTURE else "stretch"
    # Scripts and styles find the uploader by the name of its slot, even when its key has changed.
    place = st.container(key=slot.name, width=width) if slot.key() != slot.name else st
    if slot.has_lost(place.file_uploader(label, key=slot.key(), max_upload_size=largest, **options)):
        st.rerun()


def _size_controls(scene: Scene, shrunk: uploads.Shrunk) -> None:
    full_height, full_width = shrunk.full_shape[:2]
    height, width = shrunk.picture.shape[:2]
    full = f"{full_width:,} × {full_height:,}"
    if scene.at_full_size:
        st.caption(f"Sent at its full {full}, which may have to wait its turn.")
    else:
        cause = "to keep this server quick" if shrunk.may_be_whole else "as this server's memory allows no more"
        st.caption(f"Shrunk from {full} to {width:,} × {height:,}, {cause}.")
    st.toggle(
        "Send it at full size",
        scene.at_full_size,
        key=FULL_SIZE,
        on_change=redraw.whole_page,
        disabled=not shrunk.may_be_whole,
    )


def choose_part(label: str, name: str, titles: dict[str, str]) -> None:
    """Lets the visitor choose which part of a view is open. `name` is the name of that setting."""
    st.radio(
        label,
        format_func=titles.__getitem__,
        **choice(name),
        horizontal=True,
        label_visibility="collapsed",
    )


def choose_code(**options: Any) -> None:
    st.selectbox(
        "Code",
        format_func=lambda name: SOURCES[name].title,
        **choice("code"),
        **options,
        help="The code rate is the share of the packets that are tiles of the picture; the rest are repair packets. "
        "At rate 3/4, one repair packet goes with every three tiles. A few more follow past the picture's edge. "
        "The MDP code (maximum distance profile) is made for the paper's algorithm. The constructions are "
        "the paper's. Your own code is made or loaded under “Design”, or typed under “The paper”.",
    )


def choose_field(scene: Scene, **options: Any) -> None:
    if not scene.source.fields:
        try:
            own = f"N = {scene.code.bits}"
        except (NoRoomError, *elements.REFUSALS):  # The view says what is wrong.
            own = "None"
        st.selectbox("Field GF(2ᴺ)", [own], disabled=True, help="This code has a field of its own, GF(2ᴺ).")
        return
    st.selectbox(
        "Field GF(2ᴺ)",
        format_func=lambda bits: f"N = {bits}",
        **choice("field", sorted({*scene.source.fields, scene.settings.field})),
        **options,
        help=f"The code computes with numbers of N bits, in GF(2ᴺ). With N = 1, a sum is a plain XOR. "
        f"N = {LARGE_FIELD} is as large as the paper demands for its constructions, and so slow that a thumbnail "
        "is sent.",
    )


def code_controls(
    scene: Scene, interleave: bool = True, decoder: bool = False, inpaint: bool = False, field: bool = True
) -> None:
    """Draws the menu of the code and its rarer settings. It belongs in the bar: see `View.menu`."""
    name = "your own" if scene.settings.code not in NAMES else scene.source.name.removeprefix("the ")
    with st.popover(f"Code: {name}", key="code_menu"):
        choose_code()
        with st.container(horizontal=True):
            if field:
                choose_field(scene)
            _choose_tile()
        with st.container(key="refusal"):
            refusals.tell(scene)
        if interleave:
            st.toggle(
                "Interleave",
                **widget("interleave"),
                help="A repair packet then sums tiles that lie far apart in the picture, so a burst takes few of them.",
            )
        if inpaint:
            st.toggle(
                "Inpaint what stays lost",
                **widget("inpaint"),
                help="Guesses the remaining holes from their surroundings. Inpainted pixels never count as restored.",
            )
        if decoder:
            _choose_decoder()


def length_controls(settings: Settings, layout: Layout, schemes: Collection[str]) -> None:
    """Draws a slider for those rivals among `schemes` that have a length to set."""
    suited = suited_lengths(layout)
    with st.container(horizontal=True, gap="medium"):
        if "blocks" in schemes:
            help = (
                "A longer block tolerates longer bursts, but a hole stays open until enough of its block has arrived."
            )
            _length_slider("Reed-Solomon block, in packets", "block", settings, suited.block, help)
        if "window" in schemes or "sparse" in schemes:
            help = (
                "A dense window mixes this many of the latest tiles into each repair packet. A sparse one mixes the "
                "5 newest and 20 of the others, as many as our default code."
            )
            _length_slider("Sliding window, in tiles", "window", settings, suited.window, help)


def _length_slider(label: str, name: str, settings: Settings, suited: int, help: str) -> None:
    """The slider offers the setting's values and the `suited` length. Choosing that one resets the setting."""
    key = f"{name}_choice"
    default = getattr(Settings, name)
    st.session_state[key] = getattr(settings, name) if settings.is_fixed(name) else suited

    def keep_choice(length: int) -> None:
        assign(**{name: default if length == suited else length})

    st.select_slider(
        label,
        sorted({*ALLOWED[name], suited}, key=lambda length: length or math.inf),
        format_func=lambda length: f"{length:,}" if length else "one for all",
        value=st.session_state[key],
        key=key,
        on_change=passing(key, keep_choice),
        help=f"{help} Unless you choose another, it is {suited:,}, in step with our code's reach on this picture.",
    )


def _choose_tile() -> None:
    st.selectbox(
        "Tile size",
        format_func=lambda size: f"{size} px" if size else "Auto",
        **choice("tile"),
        help="A tile is a square piece of the picture, as much as one packet holds.",
    )


def _choose_decoder() -> None:
    st.radio(
        "Decoder",
        format_func=lambda name: DECODERS[name].title,
        **choice("method", list(DECODERS)),
        help=" ".join(each.description for each in DECODERS.values()),
    )
