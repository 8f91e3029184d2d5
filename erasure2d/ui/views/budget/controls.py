"""The controls of On a budget."""

import streamlit as st

from erasure2d.ui.controls.sliders import slider
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import ALLOWED, choice, widget


def choose_budget(scene: Scene) -> None:
    st.select_slider(
        "Budget",
        ALLOWED["budget"],
        format_func=lambda size: f"{size:,} kB",
        **widget("budget"),
        help="All that may be sent, with headers and repair packets. A kB is 1,024 bytes here.",
    )
    slider(
        "Planned loss",
        "planned_loss",
        help="At this random loss, all layers arrive 99 times in 100. More repair leaves fewer bytes for the picture.",
    )


def choose_link(scene: Scene) -> None:
    with st.popover(f"{scene.settings.speed:,} bit/s", key="link_menu"):
        st.selectbox(
            "Packet size",
            format_func=lambda size: f"{size:,} bytes",
            **choice("packet_size"),
            help="Header and checksum take 20 bytes of each. Small radios send up to 256; 1,200 suits the internet.",
        )
        st.selectbox("Bit rate", format_func=lambda speed: f"{speed:,} bit/s", **choice("speed"))
