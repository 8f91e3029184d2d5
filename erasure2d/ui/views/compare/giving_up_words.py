"""The sentences of "Who gives up first?": the verdict on all draws, and what became of the one that is shown."""

from collections import Counter
from typing import NamedTuple

from erasure2d.wording import counted

from .draws import ENOUGH, in_draws


class Duel(NamedTuple):
    """Who restores the whole picture in one draw."""

    ours: bool
    any_rival: bool


_DUELS = {  # each duel has a headline, and words for a tally
    Duel(True, False): ("The 2D code wins against these rivals", "only the 2D code is whole"),
    Duel(False, True): ("A rival wins here", "only a rival is whole"),
    Duel(True, True): ("A tie at the top", "both are whole"),
    Duel(False, False): ("The 2D code and its rivals have all given up here", "all give up"),
}


def verdict(duels: list[Duel], firsts: list[frozenset[str]]) -> str:
    """Give the verdict in Markdown, from each draw's duel at the current loss and from who gives up first in it."""
    duel, count = Counter(duels).most_common(1)[0]
    order = _who_gives_up_first(firsts)
    if count < ENOUGH:
        tally = "; ".join(f"{_DUELS[each][1]} ({times})" for each, times in Counter(duels).most_common())
        return f"**No winner here: the draws disagree.** Of {len(duels)} draws: {tally}. {order}".rstrip()
    standing = f"{_DUELS[duel][0]}, {in_draws(count)}."
    if duel == Duel(True, True) and order:  # a tie says little
        return f"**{order}** {standing}"
    return f"**{standing}** {order}".rstrip()


def _who_gives_up_first(firsts: list[frozenset[str]]) -> str:
    """Say who gives up first. The text is empty if there are no schemes to compare."""
    if not firsts:
        return ""
    counts = Counter(title for titles in firsts for title in sorted(titles))
    agreed = [title for title, count in counts.items() if count >= ENOUGH]
    together = sum(titles >= set(agreed) for titles in firsts)
    if not agreed or together < ENOUGH:
        tally = "; ".join(f"{title} ({count})" for title, count in counts.most_common())
        return f"The {len(firsts)} draws disagree on who gives up first: {tally}."
    return f"First to give up{' together' if len(agreed) > 1 else ''}, {in_draws(together)}: {'; '.join(agreed)}."


def shown_draw(ours: int, rivals: dict[str, int], tile_count: int) -> str:
    """Describe the draw that is shown, from the tiles that the 2D code and each named rival leave lost in it."""
    if ours == tile_count == min(rivals.values()):
        return "In the draw that is shown, nothing gets through."
    if ours == 0 == max(rivals.values()):
        return "In the draw that is shown, the 2D code and its rivals are all whole."
    left = counted(ours, "tile") if ours else "no tile"
    sentences = [f"In the draw that is shown, the 2D code with the exact decoder leaves {left} lost."]
    if min(ours, *rivals.values()) > 0:  # it is then mostly luck which leaves the fewest lost
        return sentences[0]
    better = [f"{name} ({count:,})" for name, count in rivals.items() if count < ours]
    tied = [name for name, count in rivals.items() if count == ours]
    worse = [f"{name} ({count:,})" for name, count in rivals.items() if count > ours]
    for label, names in (("Better", better), ("Tied", tied), ("Worse", worse)):
        if names:
            sentences.append(f"{label}: {'; '.join(names)}.")
    return " ".join(sentences)


def when(loss: int, on_top_of: str = "") -> str:
    """Finish the sentence that says when a scheme gives up."""
    if not on_top_of:
        return f"at {loss}% random loss"
    return f"at {loss}% random loss on top of {on_top_of}" if loss else f"under {on_top_of} alone"
