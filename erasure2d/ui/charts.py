"""What the Vega-Lite charts share."""

from collections.abc import Sequence
from typing import Any

# Okabe and Ito's colours.
_COLOURS = ["#009e73", "#e69f00", "#0072b2", "#cc79a7", "#56b4e9", "#d55e00"]
_SHAPES = ["circle", "triangle-up", "square", "diamond", "cross", "triangle-down"]
_LEGEND = {
    "orient": "bottom",
    "direction": "vertical",
    "rowPadding": 0,
    "symbolSize": 80,
    "title": None,
    "labelLimit": 0,
    "symbolOpacity": 1,
}
SHARE_AXIS = {"type": "quantitative", "title": None, "axis": {"format": ".0%"}, "scale": {"domain": [0, 1]}}


def by_scheme(titles: Sequence[str], in_one_row: bool = False) -> tuple[dict[str, Any], dict[str, Any]]:
    """The encodings of colour and of shape, by the field "scheme". A legend in one row goes above the chart."""
    legend = _LEGEND
    if in_one_row:
        legend = {**_LEGEND, "orient": "top", "direction": "horizontal", "offset": 4}
    colour, shape = (
        {"field": "scheme", "scale": {"domain": list(titles), "range": each}, "legend": legend}
        for each in (_COLOURS, _SHAPES)
    )
    return colour, shape
