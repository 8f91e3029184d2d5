"""Compare: our code against its rivals, under one of two questions."""

import contextlib

import streamlit as st

from erasure2d.pipeline.limits import TooLargeError
from erasure2d.ui.controls import menus, share
from erasure2d.ui.controls.sliders import loss_controls
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.views.record import View

from . import curves, giving_up, race

_QUESTIONS = {"first": "Who gives up first?", "sooner": "Who repairs sooner?"}


def _choose_question(scene: Scene) -> None:
    menus.choose_part("Question", "question", _QUESTIONS)


def show(scene: Scene) -> None:
    if scene.settings.question == "first":
        giving_up.show(scene)
    else:
        race.show(scene)


def _sliders(scene: Scene) -> None:
    if scene.settings.question == "first":
        loss_controls(scene)
    else:
        race.sliders(scene)


def _code_controls(scene: Scene) -> None:
    menus.code_controls(scene, interleave=scene.settings.question == "first")  # the race has its own switch


def _share(scene: Scene) -> None:
    share.repair(scene)
    if scene.settings.question == "first":
        with contextlib.suppress(TooLargeError):  # such a code has no curves
            command = curves.command(scene)
            st.markdown("**The curves.** This command writes them as CSV, for all schemes.")
            st.code(command, None, wrap_lines=True)


VIEW = View("Compare", show, first_controls=_choose_question, sliders=_sliders, menu=_code_controls, share=_share)
