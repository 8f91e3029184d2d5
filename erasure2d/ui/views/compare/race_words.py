"""The sentences of the race: the verdict on all draws, and what became of the one that is played."""

from collections import Counter

from erasure2d.experiments.race import TIE, Finish, Runner, whole_runners
from erasure2d.experiments.waits import delay_text

from .draws import ENOUGH, in_draws

_WITHOUT_A_LEADER = {  # each kind of finish has a headline, and words for a tally
    "nothing lost": ("Nothing is lost of the picture {}, so there is nothing to repair", "no tile lost"),
    "all give up": ("Nobody wins: every scheme gives up {}", "all give up"),
    "too few holes": ("Too few tiles are lost to name a winner, {}", "too few tiles lost"),
}


def standings(runners: list[Runner], finishes: list[Finish]) -> str:
    """Give the verdict on all draws. `runners` are of any one draw, and supply the titles and the arithmetic."""
    for kind, (headline, _) in _WITHOUT_A_LEADER.items():
        count = sum(each.kind == kind for each in finishes)
        if count >= ENOUGH:
            return f"**{headline.format(in_draws(count))}.**"
    agreed = _agreed_leader(runners, [each.leaders for each in finishes])
    return agreed or f"**No winner: the draws disagree.** {_tally(finishes)}"


def played(runners: list[Runner]) -> str:
    """Say what became of the one draw that is shown."""
    if not any(runner.waits.holes for runner in runners):
        return "In the draw that is played, no tile is lost."
    if whole := whole_runners(runners):
        return f"Whole at the end of the draw that is played: {'; '.join(map(_result, whole))}."
    closed = "; ".join(f"{each.title}, {len(each.waits.delays):,} of {each.waits.holes:,}" for each in runners)
    return f"In the draw that is played, all give up. Holes closed: {closed}."


def _agreed_leader(runners: list[Runner], leaders: list[frozenset[str]]) -> str | None:
    """Name the leader, if enough draws agree on one. `leaders` has the leaders' titles for each draw."""
    ours, *rivals = runners
    wins = leaders.count(frozenset([ours.title]))
    if wins >= ENOUGH:
        return f"**The 2D code wins {in_draws(wins)}.**"
    for outcome, do_we_lead in (("wins", False), ("ties with the 2D code", True)):
        for rival in sorted(rivals, key=lambda runner: runner.products):  # name the rival with the least arithmetic
            count = sum(rival.title in titles and (ours.title in titles) == do_we_lead for titles in leaders)
            if count >= ENOUGH:
                price = _price(rival.products / ours.products)
                return f"**A rival {outcome} {in_draws(count)}, {price}:** {rival.title}."
    return None


def _tally(finishes: list[Finish]) -> str:
    def name(each: Finish) -> str:
        if each.kind != "led":
            return _WITHOUT_A_LEADER[each.kind][1]
        return "a tie" if len(each.leaders) > 1 else f"won by {min(each.leaders)}"

    counts = Counter(map(name, finishes)).most_common()
    return f"Of {len(finishes)} draws: {'; '.join(f'{words} ({count})' for words, count in counts)}."


def _price(ratio: float) -> str:
    """Say how much arithmetic a rival needs beside ours."""
    if 1 / TIE <= ratio <= TIE:
        return "for about the same arithmetic"
    two_digits = float(f"{ratio:.2g}")
    return f"for {two_digits:,g} times the arithmetic"


def _result(runner: Runner) -> str:
    waits = runner.waits
    if waits.mean is None:
        return f"{runner.title} (it loses no tile)"
    return f"{runner.title} (mean delay {delay_text(waits.mean)})"
