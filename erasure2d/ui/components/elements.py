"""Small pieces that several views draw."""

import html
import logging
import re
import string
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import codec
from erasure2d.experiments.simulation import lay_out_grid
from erasure2d.experiments.tolerance import longest_burst_on
from erasure2d.pictures.picture import PictureError
from erasure2d.pictures.screen import is_panorama
from erasure2d.pipeline.limits import TooLargeError, estimate_for_a_server
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.serving.memory import NoRoomError
from erasure2d.ui.state.settings import SettingsError
from erasure2d.wording import counted, typeset

LOST_SWATCH = "repeating-linear-gradient(135deg, var(--lost) 0 4px, var(--lost-dark) 4px 6px)"
REFUSALS = (SettingsError, PictureError, TooLargeError, codec.ConstructionError, codec.SearchTooLargeError)
_BURST_GRID = 64  # cells each way, as in a picture of 512 x 512
_log = logging.getLogger(__name__)
_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")


def literal(text: str) -> str:
    """Text that Markdown shows as it is: every punctuation mark gets a backslash before it."""
    return _PUNCTUATION.sub(lambda mark: "\\" + mark[0], text)


def show_problem(message: str) -> None:
    sentence = message[:1].upper() + message[1:].rstrip(".") + "."
    st.error(literal(typeset(sentence)), icon=":material/error:")


def show_wrong_pixels(decoder: str) -> None:
    show_problem(f"{decoder} has restored some pixels wrongly. That is a bug in erasure2d: please report this link")


@contextmanager
def problems_shown() -> Iterator[None]:
    """Show why the rest of the block cannot be drawn: the settings, the server, or a bug."""
    try:
        yield
    except NoRoomError as error:
        remedy = "Try again later, or" if error.may_fit_later else "Try it"
        show_problem(f"This cannot be shown, as {error}. {remedy} with a smaller picture or a simpler code")
    except REFUSALS as error:
        show_problem(str(error))
    except OSError as error:
        _log.exception("The server cannot draw the page")
        show_problem(f"The server has a problem, which is not due to your settings: {error}")
    except Exception:
        _log.exception("A bug in erasure2d, at the link %s", st.query_params.to_dict())
        show_problem("This has failed through a bug in erasure2d, and not through your settings. It has been logged")


def picture(title: str, png: bytes, caption: str = "") -> None:
    st.markdown(f"**{title}**")
    _image(title, png)
    if caption:
        st.caption(caption)


def overlaid_picture(name: str, title: str, png: bytes, caption: str = "") -> DeltaGenerator:
    with (place := frame(name, title, caption)):
        _image(title, png)
    return place


def frame(name: str, title: str, caption: str = "") -> DeltaGenerator:
    """The place for a picture, and then for a component that lies exactly over it."""
    st.markdown(f"**{title}**")
    place = st.container(key=f"overlaid-{name}")
    if caption:
        st.caption(caption)
    return place


def _image(title: str, png: bytes) -> None:
    st.image(png, output_format="PNG", width="stretch", alt=title)  # Streamlit's default is JPEG.


def no_picture(title: str, shape: tuple[int, ...], words: str = "No picture", caption: str = "") -> None:
    """Draws an empty frame of that shape. `words` go in as HTML, so they must be our own."""
    st.markdown(f"**{title}**")
    st.html(f'<div class="no-picture" style="aspect-ratio: {shape[1]} / {shape[0]}">{words}</div>')
    if caption:
        st.caption(caption)


def side_by_side(count: int, key: str, shape: tuple[int, ...] = (1, 1)) -> Sequence[DeltaGenerator]:
    """Returns columns for pictures, which stay in one row on a phone (style.css). Panoramas are stacked instead."""
    row = st.container(key=f"pictures-{key}")
    return [row.container() for _ in range(count)] if is_panorama(shape) else row.columns(count)


def table(rows: Sequence[dict[str, str]]) -> None:
    """Draws a table that wraps to fit a phone, which st.table does not."""
    head = "".join(f'<th scope="col">{html.escape(name)}</th>' for name in rows[0])
    body = ""
    for row in rows:
        cells = "".join(f"<td>{html.escape(text)}</td>" for text in row.values())
        body += f"<tr>{cells}</tr>"
    st.html(f'<table class="figures"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>')


def legend(entries: Iterable[tuple[str, str]]) -> None:
    """Draws a swatch for each pair of a label and a CSS background. Both go in as HTML, so they must be our own."""
    items = "".join(f'<span><i style="background: {colour}"></i>{label}</span>' for label, colour in entries)
    st.html(f'<div class="legend">{items}</div>')


def guarantee_text(code: codec.Code) -> str:
    """Say what each of the two decoders repairs even at worst."""
    sure = shared_cache.cached(("guarantees", code), lambda: codec.guarantees(code))
    proven = "nothing"
    if sure.erasures:
        proven = f"any {counted(sure.erasures, 'lost packet')}"
    if sure.burst_rows:
        proven += f", or a burst of {counted(sure.burst_rows, 'row')} in plain order"
    return f"**The paper's algorithm** is proven to repair {proven}. {_exact_burst_text(code)}"


def _exact_burst_text(code: codec.Code) -> str:
    layout = lay_out_grid(code, (_BURST_GRID, _BURST_GRID), interleave=False)
    cost = estimate_for_a_server(layout)  # All these bursts together take about as long as one heavy random loss.
    if not cost.is_allowed:
        return "The exact solver's longest burst would take too long to find."
    rows = shared_cache.cached(("longest plain burst", code), lambda: longest_burst_on(layout), cost)
    burst = f"any burst of {counted(rows, 'row')}" if rows else "not every lost row"
    return f"**The exact solver** repairs {burst} in plain order, on {_BURST_GRID} × {_BURST_GRID} cells."
