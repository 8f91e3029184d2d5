"""The player under On a budget: the picture sharpens as its packets arrive, on a link of the chosen speed."""

import bisect

import streamlit as st

from erasure2d.lab.budget import duration_text
from erasure2d.ui.components import player
from erasure2d.ui.serving.background import Extras
from erasure2d.ui.settings import ALLOWED, widget
from erasure2d.wording import counted

from .scene import BudgetScene, Film

_MOST_FRAMES = 256
_SHORTEST, _LONGEST = 3, 60  # seconds that it plays. Between them it keeps the link's own time.


def show(budget: BudgetScene, extras: Extras) -> None:
    st.subheader("Watch it arrive", anchor=False)
    st.select_slider("Link speed", ALLOWED["speed"], format_func=lambda speed: f"{speed:,} bit/s", **widget("speed"))
    speed = budget.scene.settings.speed
    sent = budget.broadcast().packets.nbytes
    seconds = 8 * sent / speed
    played = min(max(seconds, _SHORTEST), _LONGEST)
    film = extras.ask(("film", budget.losses_key), budget.film)
    if film is None:
        st.html('<div class="no-picture" style="height: 14rem">Getting it ready…</div>')
    else:
        _play(budget, film, seconds, played)
    pace = "" if played == seconds else f" Here it plays in {played} seconds."
    st.markdown(
        f"At {speed:,} bit/s these {sent:,} bytes take **{duration_text(sent, speed)}**.{pace} "
        f"The raw pixels alone would take **{duration_text(budget.scene.full_picture.nbytes, speed)}**."
    )


def _play(budget: BudgetScene, film: Film, seconds: float, played: float) -> None:
    broadcast = budget.broadcast()
    count = len(broadcast.packets)
    last = min(count, _MOST_FRAMES)
    sent_by = [frame * count // last for frame in range(last + 1)]  # packets
    decimals = 1 if seconds >= _SHORTEST else 3
    captions = []
    for sent in sent_by:
        pictures = bisect.bisect_right(film.packets, sent)
        state = _state(film.layers[pictures - 1] if pictures else 0, broadcast.layer_count)
        captions.append(f"{seconds * sent / count:,.{decimals}f} s, {counted(sent, 'packet')} sent: {state}")
    starts = [bisect.bisect_left(sent_by, packets) for packets in film.packets]
    panel = player.film_panel("The picture so far", film.pngs, starts, budget.scene.full_picture.shape)
    player.play("arrival", None, [panel], last=last, unit="Time", seconds=played, captions=captions)


def _state(layers: int, layers_sent: int) -> str:
    if layers == 0:
        return "no picture"
    return "all of it" if layers == layers_sent else f"{layers} of {layers_sent} layers"
