"""What the Vega-Lite charts share."""

from collections.abc import Sequence
from typing import Any

from . import elements

# Okabe and Ito's colours.
_COLOURS = ["#009e73", "#e69f00", "#0072b2", "#cc79a7", "#56b4e9", "#d55e00"]
# Each of Vega's shapes, and its outline in CSS.
_SHAPES = {
    "circle": "circle()",
    "triangle-up": "polygon(50% 0, 100% 100%, 0 100%)",
    "square": "inset(8%)",
    "diamond": "polygon(50% 0, 100% 50%, 50% 100%, 0 50%)",
    "cross": "polygon(33% 0, 67% 0, 67% 33%, 100% 33%, 100% 67%, 67% 67%, 67% 100%, 33% 100%, 33% 67%, 0 67%, "
    "0 33%, 33% 33%)",
    "triangle-down": "polygon(0 0, 100% 0, 50% 100%)",
}
LEGEND_BELOW = {
    "orient": "bottom",
    "direction": "vertical",
    "rowPadding": 0,
    "symbolSize": 80,
    "title": None,
    "labelLimit": 0,
    "symbolOpacity": 1,
}
LEGEND_ABOVE = {**LEGEND_BELOW, "orient": "top", "direction": "horizontal", "offset": 4}
SHARE_AXIS = {"type": "quantitative", "title": None, "axis": {"format": ".0%"}, "scale": {"domain": [0, 1]}}


def by_scheme(titles: Sequence[str], legend: dict[str, Any] | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The encodings of colour and of shape, by the field "scheme"."""
    colour = {"field": "scheme", "scale": {"domain": list(titles), "range": _COLOURS}, "legend": legend}
    shape = {"field": "scheme", "scale": {"domain": list(titles), "range": list(_SHAPES)}, "legend": legend}
    return colour, shape


def shared_legend(titles: Sequence[str]) -> None:
    """For several charts that have none of their own."""
    swatches = [f"{colour}; clip-path: {outline}" for colour, outline in zip(_COLOURS, _SHAPES.values(), strict=True)]
    elements.legend(zip(titles, swatches, strict=False))
