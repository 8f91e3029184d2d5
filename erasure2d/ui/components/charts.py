"""What the Vega-Lite charts share. Each has its own legend and titles, as a visitor can save it as a picture."""

from collections.abc import Mapping
from typing import Any

# Each scheme's colour and mark, by its key. The first six colours are Okabe and Ito's.
STYLES = {
    "exact": ("#009e73", "circle"),
    "sparse": ("#e69f00", "triangle-up"),
    "blocks": ("#0072b2", "square"),
    "reed-solomon": ("#cc79a7", "diamond"),
    "paper": ("#56b4e9", "cross"),
    "window": ("#d55e00", "triangle-down"),
    "xor": ("#999933", "triangle-right"),
    "rows": ("#8c6bb1", "triangle-left"),
    "mdp": ("#a6611a", "cross"),
    "exact-default": ("#7f7fbf", "diamond"),
    "paper-default": ("#bf7f7f", "diamond"),
    "inpaint": ("#888888", "square"),
    "none": ("#888888", "square"),
    # The last two are for a picture on a budget, which also uses "none".
    "fading": ("#009e73", "circle"),
    "equal": ("#aa4499", "triangle-up"),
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
SHARE_AXIS = {"type": "quantitative", "axis": {"format": ".0%"}, "scale": {"domain": [0, 1]}}


def by_scheme(titles: Mapping[str, str], legend: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The encodings of colour and of shape, for a field "scheme" that holds a title. `titles` is by scheme key."""
    domain = list(titles.values())
    colours, shapes = zip(*(STYLES[key] for key in titles), strict=True)
    colour = {"field": "scheme", "scale": {"domain": domain, "range": list(colours)}, "legend": legend}
    shape = {"field": "scheme", "scale": {"domain": domain, "range": list(shapes)}, "legend": legend}
    return colour, shape
