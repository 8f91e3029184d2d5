"""The restored picture as a player: it sharpens as its packets arrive, on a link of the chosen speed."""

import bisect

import streamlit as st

from erasure2d.ui.components.players import strip
from erasure2d.ui.components.players.strip import Reel
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.serving.media import address_of
from erasure2d.ui.state.settings import assign
from erasure2d.wording import counted

from .scene import BudgetScene, Film

_MOST_FRAMES = 256
_SHORTEST, _LONGEST = 3, 60  # The film lasts so many seconds. Between the two, it keeps the link's own time.
_WANTED = "_film_wanted"  # in the session state: the losses for which the visitor has asked to see it


def show(budget: BudgetScene) -> None:
    """Shows the player. Its film costs several decodings, so it is made only when it is asked for."""
    packets = budget.broadcast().packets
    seconds = 8 * packets.nbytes / budget.scene.settings.speed
    last = min(len(packets), _MOST_FRAMES)
    identity = str(hash(budget.losses_key))
    reel = None
    if st.session_state.get(_WANTED) == identity:
        film = shared_cache.cached(("film", budget.losses_key), budget.film, queue=turns.LONG)
        reel = _reel(budget, film, last, seconds)
    played = min(max(seconds, _SHORTEST), _LONGEST)
    strip.show(budget.lost(), identity, last, played, reel, on_wanted=lambda: assign(**{_WANTED: identity}))


def _reel(budget: BudgetScene, film: Film, last: int, seconds: float) -> Reel:
    broadcast = budget.broadcast()
    count = len(broadcast.packets)
    sent_by = [frame * count // last for frame in range(last + 1)]  # packets
    decimals = 1 if seconds >= _SHORTEST else 3
    pace = ", slowed down" if seconds < _SHORTEST else ", sped up" if seconds > _LONGEST else ""
    captions = []
    for sent in sent_by:
        pictures = bisect.bisect_right(film.packets, sent)
        state = _state(film.layers[pictures - 1] if pictures else 0, broadcast.layer_count)
        captions.append(f"{seconds * sent / count:,.{decimals}f} s{pace}, {counted(sent, 'packet')} sent: {state}")
    addresses = [address_of(png, f"film {number}") for number, png in enumerate(film.pngs)]
    return Reel(addresses, [bisect.bisect_left(sent_by, packets) for packets in film.packets], captions)


def _state(layers: int, layers_sent: int) -> str:
    if layers == 0:
        return "no picture"
    return "all of it" if layers == layers_sent else f"{layers} of {layers_sent} layers"
