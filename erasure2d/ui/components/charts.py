"""What the Vega-Lite charts share."""

from collections.abc import Mapping
from typing import Any

from . import elements

# Each scheme's colour and mark, by its key. The first six colours are Okabe and Ito's.
_STYLES = {
    "exact": ("#009e73", "circle"),
    "sparse": ("#e69f00", "triangle-up"),
    "blocks": ("#0072b2", "square"),
    "reed-solomon": ("#cc79a7", "diamond"),
    "paper": ("#56b4e9", "cross"),
    "window": ("#d55e00", "triangle-down"),
    "xor": ("#999933", "triangle-right"),
    "rows": ("#8c6bb1", "triangle-left"),
    "mdp": ("#a6611a", "cross"),
    "none": ("#888888", "square"),
    # On a budget, where "none" is as above
    "fading": ("#009e73", "circle"),
    "equal": ("#aa4499", "triangle-up"),
}
# Each of Vega's shapes, and its outline in CSS.
_SHAPES = {
    "circle": "circle()",
    "triangle-up": "polygon(50% 0, 100% 100%, 0 100%)",
    "square": "inset(8%)",
    "diamond": "polygon(50% 0, 100% 50%, 50% 100%, 0 50%)",
    "cross": "polygon(33% 0, 67% 0, 67% 33%, 100% 33%, 100% 67%, 67% 67%, 67% 100%, 33% 100%, 33% 67%, 0 67%, "
    "0 33%, 33% 33%)",
    "triangle-down": "polygon(0 0, 100% 0, 50% 100%)",
    "triangle-right": "polygon(0 0, 100% 50%, 0 100%)",
    "triangle-left": "polygon(100% 0, 0 50%, 100% 100%)",
}
MARK = {"type": "point", "filled": True, "size": 50}
LEGEND_BELOW = {
    "orient": "bottom",
    "direction": "vertical",
    "rowPadding": 0,
    "symbolSize": 80,
    "title": None,
    "labelLimit": 0,
    "symbolOpacity": 1,
}
LEGEND_ABOVE = {
    **LEGEND_BELOW,
    "orient": "top",
    "direction": "horizontal",
    "offset": 4,
    "columnPadding": 2,
    "labelFontSize": 12,
}
SHARE_AXIS = {"type": "quantitative", "title": None, "axis": {"format": ".0%"}, "scale": {"domain": [0, 1]}}


def by_scheme(titles: Mapping[str, str], legend: dict[str, Any] | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The encodings of colour and of shape, for a field "scheme" that holds a title. `titles` go by their keys."""
    domain = list(titles.values())
    colours, shapes = zip(*(_STYLES[key] for key in titles), strict=True)
    colour = {"field": "scheme", "scale": {"domain": domain, "range": list(colours)}, "legend": legend}
    shape = {"field": "scheme", "scale": {"domain": domain, "range": list(shapes)}, "legend": legend}
    return colour, shape


def shared_legend(titles: Mapping[str, str]) -> None:
    """For several charts that have none of their own."""
    entries = []
    for key, title in titles.items():
        colour, shape = _STYLES[key]
        entries.append((title, f"{colour}; clip-path: {_SHAPES[shape]}"))
    elements.legend(entries)
