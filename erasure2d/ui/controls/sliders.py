"""Sliders for settings, and those of the main losses."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.ui.scene import losses
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import ALLOWED, assign, widget

_MAIN = (losses.RANDOM, losses.BURST, losses.POSITION)


def slider(label: str, name: str, format: str = "%d%%", **options: Any) -> None:
    allowed = ALLOWED[name]
    st.slider(label, allowed[0], allowed[-1], format=format, **widget(name), **options)


def draw(described: losses.Slider) -> None:
    slider(described.label, described.setting, described.format, help=described.help)


def loss_controls(scene: Scene) -> None:
    with dock():
        for described in _MAIN:
            draw(described)
    new_draw(scene)


def main_losses() -> None:
    """Draw the three sliders with no help icons, for the first screen, where the pictures show what they do."""
    with dock():
        for described in _MAIN:
            draw(described._replace(help=None))


def dock() -> DeltaGenerator:
    """Make the place for a view's main sliders. On a phone it stays at the bottom of the screen (style.css)."""
    return st.container(key="dock", gap="xsmall")


def new_draw(scene: Scene) -> None:
    st.button(
        "New draw",
        on_click=assign,
        kwargs={"seed": (scene.settings.seed + 1) % len(ALLOWED["seed"])},
    )
