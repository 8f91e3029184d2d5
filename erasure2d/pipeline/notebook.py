"""A picture before and after repair, as a notebook shows it."""

import html
from collections.abc import Sequence

from erasure2d.pictures.figure import Panel
from erasure2d.pictures.png import data_url
from erasure2d.pictures.screen import screen_png


def as_html(panels: Sequence[Panel], verdict: str) -> str:
    """Return HTML with the pictures as the page shows them, and the verdict."""
    figures = ""
    for title, pixels, profile, holes, *_ in panels:
        assert pixels is not None
        source = data_url(screen_png(pixels, profile, holes))
        figures += (
            f'<div style="flex: 1"><b>{title}</b><br><img alt="{title}" src="{source}" style="width: 100%"></div>'
        )
    row = f'<div style="display: flex; gap: 1em; max-width: 60em">{figures}</div>'
    return f"{row}<p><b>{html.escape(verdict, quote=False)}</b> Magenta stripes mark lost pixels.</p>"
