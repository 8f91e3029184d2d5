"""The answer to "Who gives up first?": a chart with one row for each scheme, and one sentence."""

import html
import statistics
from typing import NamedTuple

from erasure2d.experiments.schemes.scheme import Scheme
from erasure2d.ui.components import charts
from erasure2d.wording import counted, listed

from .draws import DRAWS, ENOUGH


class Draw(NamedTuple):
    """How one scheme fares in one draw, in percent of random loss."""

    gives_up: int
    limit: float  # no code with as many packets can pass it


def median(draws: list[Draw]) -> int:
    return statistics.median_high(draw.gives_up for draw in draws)


def sentence(draws: dict[str, list[Draw]], on_top_of: str) -> str:
    """Say in Markdown who lasts longest. A scheme ties with the leader unless enough draws put it behind."""
    leader = max(draws, key=lambda title: (median(draws[title]), sum(draw.gives_up for draw in draws[title])))
    if not median(draws[leader]):
        return f"**{'Every scheme here' if len(draws) > 1 else f'“{leader}”'} gives up** under {on_top_of} alone."

    def is_behind(title: str) -> bool:
        pairs = zip(draws[title], draws[leader], strict=True)
        return sum(own.gives_up < leaders.gives_up for own, leaders in pairs) >= ENOUGH

    best = [title for title in draws if not is_behind(title)]
    names = listed([f"“{title}”" for title in best])
    when = _span([median(draws[title]) for title in best]) + " random loss" + (on_top_of and f" on top of {on_top_of}")
    if len(best) > 1:
        return f"**{names} tie{' for the lead' if len(best) < len(draws) else ''}:** they give up at {when}."
    return (
        f"**{names} lasts longest:** it gives up at {when}." if len(draws) > 1 else f"**{names}** gives up at {when}."
    )


def chart(schemes: dict[str, Scheme], draws: dict[str, list[Draw]], slider: int) -> str:
    """Draw the chart in HTML. Both dicts are by the scheme's key, and a scheme that has no draws yet gets no bar."""
    farthest = max([slider, *(max(draw) for each in draws.values() for draw in each)])
    end = min(100, farthest // 10 * 10 + 10)
    rows = "".join(_row(key, scheme, draws.get(key)) for key, scheme in schemes.items())
    return (
        f'<div class="lasting" style="--end: {end}; --slider: {slider}">'
        f'<div role="list" aria-label="The random loss at which each scheme gives up">{rows}</div><p>'
        f"<span>First random loss to defeat it, in steps of 1%: median of {DRAWS} draws</span>"
        f'<span><i class="spread"></i>all draws</span><span><i class="slider"></i>your {slider}%</span>'
        '<span><i class="limit"></i>the limit: past it, too few packets arrive on average</span></p></div>'
    )


def _row(key: str, scheme: Scheme, draws: list[Draw] | None) -> str:
    about = f"{scheme.kind}, {counted(scheme.taps, 'tap')}" if scheme.taps else scheme.kind
    style = marks = figures = ""
    if draws:
        losses = [draw.gives_up for draw in draws]
        limit = statistics.mean(draw.limit for draw in draws)
        style = f"--median: {median(draws)}; --least: {min(losses)}; --most: {max(losses)}; --limit: {limit:.1f}"
        marks = f'<i class="bar" style="background: {charts.STYLES[key][0]}"></i><i class="spread"></i>'
        marks += '<i class="limit"></i><i class="slider"></i>'
        figures = f"<b>{median(draws)}%</b> <small>{_span(losses)}; limit {limit:.0f}%</small>"
    return (
        f'<div role="listitem" style="{style}"><span><b>{html.escape(scheme.title)}</b> <small>{about}</small></span>'
        f'<span class="track">{marks}</span><span>{figures}</span></div>'
    )


def _span(percents: list[int]) -> str:
    least, most = min(percents), max(percents)
    return f"{least}%" if least == most else f"{least} to {most}%"
