"""What a view says of the losses that are set elsewhere: the further kinds, and which stretch of a trace acts."""

import numpy as np
import streamlit as st

import channel
from erasure2d.pipeline.limits import Cost
from erasure2d.ui.components import elements
from erasure2d.ui.scene import losses
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state import own_trace, redraw
from erasure2d.ui.state.own_files import TRACE
from erasure2d.wording import counted, listed, percent


def tell(scene: Scene) -> None:
    """Say which further losses are on, in a view that sends the scene's own packets."""
    kinds = losses.further_kinds(scene.settings)
    names = [kind.name for kind in kinds] + (["your paint"] if scene.settings.paint else [])
    if names:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption(f"Also lost: {listed(names)}.", width="content")
            without = {"paint": "", **{kind.sliders[0].setting: 0 for kind in kinds}}
            st.button("Lose only what the sliders say", on_click=redraw.whole_page, kwargs=without)
    tell_of_the_trace(scene, scene.layout.packet_count)


def tell_of_the_trace(scene: Scene, packets: int) -> None:
    trace = scene.trace
    if trace is None:
        return
    name, length = elements.literal(TRACE.held.value.name), len(trace.lost)
    in_all = percent(np.count_nonzero(trace.lost) / length)
    lost = np.count_nonzero(trace.mask((packets, 1, 1)))
    if packets == length:
        st.caption(f"All of {name} acts here. It loses {in_all}.")
        return
    if packets > length:
        st.caption(
            f"All of {name} acts here, over and over. It loses {percent(lost / packets)} of these "
            f"{counted(packets, 'packet')}, and {in_all} of its own {length:,}."
        )
        return
    key = ("heaviest stretch", losses.as_keys([trace]), packets)
    start, most = shared_cache.cached(key, lambda: heaviest_stretch(trace, packets), Cost(0, 16 * length))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(
            f"Only {packets:,} of the {counted(length, 'packet')} in {name} act here, from packet {trace.start:,} on. "
            f"They lose {percent(lost / packets)}, and all of it loses {in_all}.",
            width="content",
        )
        if most > lost:
            _start_button(f"Use a stretch that loses the most, {percent(most / packets)}", start)
        if trace.start:
            _start_button("Back to the trace's beginning", 0)
    if lost == packets and not trace.lost.all():
        st.markdown(
            "This outage lasts longer than the whole transmission, so no code can help. Send more packets than it "
            "takes, or send them again later."
        )


def _start_button(label: str, start: int) -> None:
    st.button(label, on_click=redraw.whole_page, kwargs={own_trace.START: start})


def heaviest_stretch(trace: channel.Trace, packets: int) -> tuple[int, int]:
    """Find the first stretch of so many packets that loses the most, and return its start and its losses.

    Another stretch may do more damage, as that also depends on which packets are lost.
    """
    lost_before = np.concatenate([[0], np.cumsum(trace.lost, dtype=np.int32)], dtype=np.int32)
    counts = lost_before[packets:] - lost_before[:-packets]
    return int(counts.argmax()), int(counts.max())
