"""Compare: our code against its rivals, under one of two questions."""

import streamlit as st

from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import ALLOWED, widget

from . import giving_up, race

_QUESTIONS = {"first": "Who gives up first?", "sooner": "Who repairs sooner?"}


def show(scene: Scene) -> None:
    st.radio(
        "Question",
        ALLOWED["question"],
        format_func=_QUESTIONS.__getitem__,
        **widget("question"),
        horizontal=True,
        label_visibility="collapsed",
    )
    if scene.settings.question == "first":
        giving_up.show(scene)
    else:
        race.show(scene)
