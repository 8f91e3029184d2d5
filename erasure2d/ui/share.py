"""Share: the link, the command and the Python that give the same result."""

import os
import shlex
import subprocess

import streamlit as st

from erasure2d.link import presets
from erasure2d.link.loss_flags import flag_words

from .elements import problems_shown
from .scene import Scene


@st.dialog("Share this scene", width="large")
def show(scene: Scene) -> None:
    st.markdown("**Link.** The browser's address bar is such a link too.")
    st.code((st.context.url or "") + scene.settings.query(), None, wrap_lines=True)
    if scene.trace:
        st.caption("Your loss trace is not in the link. Send it along; below it is called trace.txt.")
    if scene.shows_upload:
        st.caption("Your picture is not in the link. It opens with the same settings on a sample picture.")
    if scene.settings.code == "file":
        st.caption("Your code file is not in the link. Send it along; below it is called code.json.")
    with problems_shown():
        st.markdown("**Command.** It gives exactly the result under “Repair”, and so does the program below.")
        st.code(command(scene), None, wrap_lines=True)
        st.markdown("**Python**")
        st.code(program(scene), None, wrap_lines=True)


def command(scene: Scene) -> str:
    chosen, name = scene.settings, _file_name(scene)
    words = ["erasure2d", "run"]
    words += ["--sample", chosen.sample] if name is None else [f"./{name}" if name.startswith("-") else name]
    words += [word for model in scene.models if model != scene.trace for word in flag_words(model)]
    if scene.trace:
        words += ["--trace", "trace.txt", "--trace-start", str(scene.trace.start)]
    if chosen.paint:
        words += ["--paint", chosen.paint]
    if chosen.code == "file":
        words += ["--code-file", "code.json"]
    else:
        size = map(str, (chosen.n, chosen.k, chosen.mu1, chosen.mu2))
        words += ["--systematic", *size] if chosen.code == "own" else ["--code", chosen.code]
        words += ["--field", str(scene.code.bits)]
    words += ["--method", chosen.method, "--tile", str(scene.layout.tile), "--seed", str(chosen.seed)]
    words += ["--out", "out"] if chosen.interleave else ["--no-interleave", "--out", "out"]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def program(scene: Scene) -> str:
    chosen, code, name = scene.settings, scene.code, _file_name(scene)
    picture = f"erasure2d.sample_picture({chosen.sample!r})" if name is None else f"erasure2d.load_picture({name!r})"
    if presets.needs_thumbnail(code):
        picture = f"erasure2d.thumbnail({picture})"
    if chosen.code == "file":
        code_line = "codec.code_from_json(open('code.json', 'rb').read())"
    elif chosen.code == presets.MDP:
        code_line = "codec.mdp_code()"
    elif chosen.code in presets.CONSTRUCTIONS:
        code_line = f"codec.{presets.CONSTRUCTIONS[chosen.code].__name__}(field={code.bits})"
    else:
        code_line = f"codec.systematic_code(n={code.n}, k={code.k}, mu1={code.mu1}, mu2={code.mu2}, field={code.bits})"
    geometry = f"tile={scene.layout.tile}, interleave={chosen.interleave}"
    losses = [f"channel.{model!r}" for model in scene.models if model != scene.trace]
    if scene.trace:
        losses.append(f"channel.Trace(channel.load_trace('trace.txt').lost, {scene.trace.start})")
    if chosen.paint:
        losses.append(f"erasure2d.painted_loss({chosen.paint!r}, picture, code, {geometry})")
    return (
        "import channel, codec, erasure2d\n\n"
        f"picture = {picture}\n"
        f"code = {code_line}\n"
        f"loss = {' | '.join(losses)}\n"
        f"t = erasure2d.transmit(picture, loss, code, {chosen.method!r}, {geometry}, seed={chosen.seed})\n"
        "print(t.packets_lost, t.exact)"
    )


def _file_name(scene: Scene) -> str | None:
    return scene.upload.name if scene.upload and scene.shows_upload else None
