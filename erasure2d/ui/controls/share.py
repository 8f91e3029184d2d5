"""Share: the link, the command and the Python that give the same result."""

import re
from collections.abc import Callable
from pathlib import PurePosixPath
from urllib.parse import urlsplit

import streamlit as st

import channel
from erasure2d.pipeline import presets
from erasure2d.pipeline.loss_flags import flag_words
from erasure2d.ui.components.elements import problems_shown
from erasure2d.ui.scene.codes import Source
from erasure2d.ui.scene.scene import Scene

from .shell_words import can_be_quoted, command_line

# In a frame, Streamlit knows only the outer page's address. So the browser corrects it.
_ADDRESS_JS = """export default function ({ data, setStateValue }) {
  const own = location.origin + location.pathname, bare = (address) => address.replace(/\\/$/, "");
  if (bare(own) !== bare(data.shown)) setStateValue("address", own);
}"""
# A finger cannot hover, so the copy buttons are always shown. The text keeps clear of them.
_CSS = """[role="dialog"] [data-testid="stCode"] pre { padding-right: 3.25rem; }
@media (hover: none) { [role="dialog"] [data-testid="stCode"] > div { opacity: 1; visibility: visible; } }
.st-key-share-address { display: none; }"""
_THIS_COMPUTER = re.compile(r"(.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|::1?")


@st.dialog("Share this scene", width="large")
def show(scene: Scene, views_own: Callable[[Scene], None], offer_web_page: Callable[[Scene], None]) -> None:
    address = _own_address()
    st.markdown("**Link**")
    st.code(address + scene.settings.query(), None, wrap_lines=True)
    with problems_shown():
        if _THIS_COMPUTER.fullmatch(urlsplit(address).hostname or ""):
            st.markdown("This link opens **only on this computer**. A saved web page opens anywhere, with no server.")
            offer_web_page(scene)
        views_own(scene)


def _own_address() -> str:
    address: str = st.session_state.get("share-address", {}).get("address") or st.context.url or ""
    component = st.components.v2.component("address", css=_CSS, js=_ADDRESS_JS, isolate_styles=False)
    component(key="share-address", data={"shown": address}, on_address_change=lambda: None)
    return address


def repair(scene: Scene, title: str = "Repair") -> None:
    """Show how to repeat the transmission that the page has under `title`."""
    tell_what_the_link_lacks(scene)
    tell_of_a_code_file(scene.source)
    show_recipes(title, command(scene), program(scene))


def tell_what_the_link_lacks(scene: Scene) -> None:
    if scene.trace:
        st.caption("Your loss trace is not in the link. Send it along; below it is called trace.txt.")
    if scene.shows_upload:
        st.caption("Your picture is not in the link. It opens with the same settings on a sample picture.")
    if scene.upload and (name := _file_name(scene)) not in (None, scene.upload.name):
        st.caption(
            f"Shells disagree on a character in its name, so below it is called {name}. Make a copy of that name."
        )
    if scene.trace and scene.trace.reading and _trace_column(scene.trace) != scene.trace.reading.column:
        st.caption("Shells disagree on a character in the name of the trace's column. Rename it as below.")
    if scene.shrunk:
        st.caption("It is sent shrunk here. The command and the program shrink it in the same way.")


def tell_of_a_code_file(source: Source) -> None:
    if source.needs_file:
        st.caption("Your code file is not in the link. Send it along; below it is called code.json.")


def show_recipes(title: str, command: str, program: str) -> None:
    st.markdown(f"**Command.** It gives exactly the result under “{title}”, and so does the program below.")
    st.code(command, None, wrap_lines=True)
    st.markdown("**Python**")
    st.code(program, None, wrap_lines=True)


def command(scene: Scene) -> str:
    chosen = scene.settings
    words = ["erasure2d", "run", *picture_words(scene), *loss_words(scene.models)]
    if chosen.paint:
        words += ["--paint", chosen.paint]
    words += scene.source.flags(scene.code)
    words += ["--method", chosen.method, "--tile", str(scene.layout.tile), "--seed", str(chosen.seed)]
    if not chosen.interleave:
        words.append("--no-interleave")
    words += ["--out", "out"]
    return command_line(words)


def program(scene: Scene) -> str:
    chosen = scene.settings
    code = scene.code
    picture = picture_expression(scene)
    if presets.needs_thumbnail(code):
        picture = f"erasure2d.thumbnail({picture})"
    geometry = f"tile={scene.layout.tile}, interleave={chosen.interleave}"
    losses = [loss_expression(model) for model in scene.models]
    if chosen.paint:
        losses.append(f"erasure2d.painted_loss({chosen.paint!r}, picture, code, {geometry})")
    return (
        "import channel, codec, erasure2d\n\n"
        f"picture = {picture}\n"
        f"code = {scene.source.expression(code)}\n"
        f"loss = {' | '.join(losses)}\n"
        f"t = erasure2d.transmit(picture, loss, code, {chosen.method!r}, {geometry}, seed={chosen.seed})\n"
        "print(t.packets_lost, t.exact)"
    )


def picture_words(scene: Scene) -> list[str]:
    name = _file_name(scene)
    if name is None:
        return ["--sample", scene.settings.sample]
    shrinking = ["--shrink", str(scene.shrunk.side)] if scene.shrunk else []
    return [f"./{name}" if name.startswith("-") else name, *shrinking]


def picture_expression(scene: Scene) -> str:
    name = _file_name(scene)
    if name is None:
        return f"erasure2d.sample_picture({scene.settings.sample!r})"
    picture = f"erasure2d.load_picture({name!r})"
    return f"erasure2d.thumbnail({picture}, {scene.shrunk.side})" if scene.shrunk else picture


def loss_words(models: tuple[channel.Loss, ...]) -> list[str]:
    words = []
    for model in models:
        if isinstance(model, channel.Trace):
            words += ["--trace", "trace.txt", "--trace-start", str(model.start)]
            column = _trace_column(model)
            if column is not None:  # a name that starts with a dash would be taken for a flag
                words += [f"--trace-column={column}"] if column.startswith("-") else ["--trace-column", column]
        else:
            words += flag_words(model)
    return words


def loss_expression(model: channel.Loss) -> str:
    if isinstance(model, channel.Trace):
        column = _trace_column(model)
        arguments = "'trace.txt'" if column is None else f"'trace.txt', column={column!r}"
        return f"channel.Trace(channel.load_trace({arguments}).lost, {model.start})"
    return f"channel.{model!r}"


def _trace_column(trace: channel.Trace) -> str | None:
    column = trace.reading.column if trace.reading else None
    return column and "".join(letter if can_be_quoted(letter) else "_" for letter in column)


def _file_name(scene: Scene) -> str | None:
    """Return the upload's name, or a plain one if a command line cannot hold it. A sample gives None."""
    if not (scene.upload and scene.shows_upload):
        return None
    name = scene.upload.name
    suffix = PurePosixPath(name).suffix
    return name if can_be_quoted(name) else "picture" + (suffix if suffix[1:].isalnum() else "")
