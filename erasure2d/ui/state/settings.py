"""The page's settings, and their life in the URL.

Names, values and defaults are part of every link that users have shared, so a change needs a line in CHANGELOG.md.
Streamlit's own URL binding is not used, as it would put the widgets' labels in the link.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, fields
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from codec import DIRECTIONS, METHODS, modulus_degree
from erasure2d.experiments.paper.examples import EXAMPLES
from erasure2d.experiments.paper.flips import are_flips
from erasure2d.experiments.schemes.catalogue import SCHEMES, Lengths, suited_lengths
from erasure2d.experiments.schemes.reed_solomon import WHOLE_PICTURE
from erasure2d.experiments.sweeps import AXES, DEFAULT_TRIALS
from erasure2d.pictures.picture import MAX_PIXELS
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.painting import are_strokes
from erasure2d.pipeline.presets import FIELDS, NAMES

from . import own_files

# The folders in views/, in the page's order.
VIEWS = ("repair", "why", "how", "design", "compare", "budget", "paper")
SIZED, TYPED, FILE = "own", "typed", "file"  # the sources of a code, beside the presets
OWN = "own"  # on the bench, in place of an example
MOST_SCHEMES = 6
LONGEST_GENERATOR = 5200  # characters: enough for all 17 x 17 taps of Design, and short enough for a link
LONGEST_MODULUS = 200
MORE_LOSSES = "more_losses"  # the key of their menu
_PERCENT = range(101)
_DEGREES = ("unknown", "zero-tail", "known")
_BUDGETS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048)
_SUITED = -1  # As a length, this stands for the one that suits the picture.
_LINK_IS_READ = "_link_is_read"
_UNSEEN = "_unseen_settings"  # It holds what the server has set, until the browser is known to show that.
_MOST_DIGITS = 11  # more than any setting has


class SettingsError(ValueError):
    """The visitor's choices cannot work. Its message says why. A plain ValueError on the page is a bug of ours."""


@contextmanager
def refusing() -> Iterator[None]:
    """Turns a plain ValueError into a SettingsError. It belongs around a call that checks the visitor's choices."""
    try:
        yield
    except ValueError as error:
        if type(error) is not ValueError:
            raise
        raise SettingsError(str(error)) from error


def _setting(default: Any, allowed: Collection[Any] | Callable[[Any], bool] = (False, True)) -> Any:
    return field(default=default, metadata={"allowed": allowed})


def _are_schemes(text: str) -> bool:
    names = text.split(".") if text else []
    are_known_and_distinct = len(set(names) & set(SCHEMES)) == len(names)
    return are_known_and_distinct and len(names) <= MOST_SCHEMES


@dataclass(frozen=True)
class Settings:
    """Each setting is also a key of the session state and of the URL. Lengths and places are in percent."""

    view: str = _setting("repair", VIEWS)
    sample: str = _setting("astronaut", tuple(SAMPLES))
    loss: int = _setting(5, _PERCENT)
    burst: int = _setting(20, _PERCENT)
    position: int = _setting(20, _PERCENT)
    seed: int = _setting(0, range(2**31))
    code: str = _setting("1/2", (*NAMES, SIZED, TYPED, FILE))
    tile: int = _setting(0, (0, 1, 2, 4, 8, 16, 32, 64, 128))  # 0 is automatic
    field: int = _setting(8, FIELDS)
    method: str = _setting("auto", METHODS)
    interleave: bool = _setting(True)
    inpaint: bool = _setting(False)
    # On a budget
    budget: int = _setting(64, _BUDGETS)  # kB of 1,024 bytes
    planned_loss: int = _setting(20, range(91))
    packet_size: int = _setting(256, (64, 128, 256, 512, 1200))  # bytes
    speed: int = _setting(9600, (300, 1200, 2400, 9600, 19_200, 115_200, 1_000_000))  # bit/s
    # Why 2D?
    cross_rows: int = _setting(4, range(13))  # rows of tiles
    cross_y: int = _setting(25, _PERCENT)
    cross_columns: int = _setting(4, range(13))
    cross_x: int = _setting(45, _PERCENT)
    # How it works
    part: str = _setting("lesson", ("lesson", "sent", "watch"))
    weights: bool = _setting(False)
    lesson_step: int = _setting(1, range(1, 5))
    numbers: int = _setting(0, range(10**6))  # the lesson's numbers, which 0 takes from the picture
    # These two name the tile that is followed. By default, a tile is chosen by what happens to it.
    at_row: int = _setting(-1, range(MAX_PIXELS))
    at_column: int = _setting(-1, range(MAX_PIXELS))
    # Repair's further losses
    paint: str = _setting("", are_strokes)
    column_burst: int = _setting(0, _PERCENT)
    column_position: int = _setting(50, _PERCENT)
    box_size: int = _setting(0, _PERCENT)
    box_x: int = _setting(50, _PERCENT)
    box_y: int = _setting(50, _PERCENT)
    bursts: int = _setting(0, range(21))
    bursts_length: int = _setting(4, range(1, 51))
    run_loss: int = _setting(0, _PERCENT)
    run_length: int = _setting(20, range(1, 201))  # packets
    # Compare's race, which has losses of its own
    race_loss: int = _setting(10, _PERCENT)
    race_rows: int = _setting(3, range(41))
    race_interleave: bool = _setting(False)
    race_dense: bool = _setting(False)
    # Compare
    question: str = _setting("first", ("first", "sooner"))
    block: int = _setting(_SUITED, (32, 64, 128, 255, 512, 1024, 2048, 4096, WHOLE_PICTURE))
    window: int = _setting(_SUITED, (8, 16, 25, 64, 128, 256, 512, 1024))
    schemes: str = _setting("exact.sparse.blocks.reed-solomon", _are_schemes)
    against: str = _setting("loss", AXES)
    trials: int = _setting(DEFAULT_TRIALS, range(5, 201))
    # The paper
    example: str = _setting("2", (*EXAMPLES, OWN))
    degrees: str = _setting("unknown", _DEGREES)
    directions: str = _setting("both", ("both", *DIRECTIONS))
    flips: str = _setting("", are_flips)
    own_degrees: str = _setting("known", _DEGREES)  # The visitor's own grid has its own degrees and flips.
    own_flips: str = _setting("", are_flips)
    grid_rows: int = _setting(4, range(1, 65))  # the size of the message on the visitor's own grid
    grid_columns: int = _setting(4, range(1, 65))
    generator: str = _setting("1 + z1 + z2, 1 + z1 z2", lambda text: len(text) <= LONGEST_GENERATOR)
    bits: int = _setting(8, range(1, 17))  # the N of that generator's field
    modulus: str = _setting("", lambda text: len(text) <= LONGEST_MODULUS)  # empty for that field's default
    n: int = _setting(3, range(2, 9))
    k: int = _setting(1, range(1, 8))
    mu1: int = _setting(2, range(9))
    mu2: int = _setting(2, range(9))
    taps_bits: int = _setting(8, range(1, 17))  # the N of a code of that size, with random taps

    @property
    def lengths(self) -> Lengths:
        """The rivals' lengths for the curves, which have the grid of a 512 x 512 picture."""
        return self._lengths_or(Lengths())

    def is_fixed(self, length: str) -> bool:
        """Whether the visitor has set "block" or "window"."""
        return getattr(self, length) != _SUITED

    def lengths_for(self, layout: Layout) -> Lengths:
        return self._lengths_or(suited_lengths(layout))

    def _lengths_or(self, suited: Lengths) -> Lengths:
        return suited._replace(**{name: getattr(self, name) for name in Lengths._fields if self.is_fixed(name)})

    def changed(self) -> dict[str, str]:
        """The settings that differ from their defaults, as in a link."""
        values = asdict(self)
        if self.example == OWN:  # In a link, degrees and flips always belong to the grid that is shown.
            values.update(degrees=values.pop("own_degrees"), flips=values.pop("own_flips"))
        texts = {}
        for name, value in values.items():
            if value != getattr(Settings, name):
                texts[name] = str(int(value)) if isinstance(value, bool) else str(value)
        if self.code == SIZED and "bits" in texts:  # `bits` alone would seem to be meant for this code
            texts["taps_bits"] = str(self.taps_bits)
        return texts

    def query(self) -> str:
        """Returns the end of a link to these settings."""
        changed = self.changed()
        return "?" + urlencode(changed, safe="/") if changed else ""


ALLOWED = {entry.name: entry.metadata["allowed"] for entry in fields(Settings)}


def from_link(values: Mapping[str, str]) -> tuple[Settings, list[str]]:
    """The settings in a URL, and the names that are unknown, have an unusable value, or cannot act as meant."""
    accepted = {}
    for name in values.keys() & ALLOWED.keys():
        value = _parse(values[name], type(getattr(Settings, name)))
        if value is not None and _is_allowed(name, value):
            accepted[name] = value
    unused = values.keys() - accepted.keys()
    if accepted.get("example") == OWN:
        unused |= accepted.keys() & {"own_degrees", "own_flips"}
        accepted.update(own_degrees=accepted.pop("degrees", Settings.degrees), own_flips=accepted.pop("flips", ""))
    if accepted.get("code") == SIZED and "taps_bits" not in values:
        unused |= accepted.keys() & {"bits", "modulus"}  # These two belong to a typed generator.
    if modulus := accepted.get("modulus"):
        if "+" not in modulus:  # In a link that is written by hand, each plus arrives as a blank.
            accepted["modulus"] = " + ".join(modulus.split())
        accepted.setdefault("bits", bits_for(accepted["modulus"], Settings.bits))
    return Settings(**accepted), sorted(unused)


def bits_for(modulus: str, otherwise: int) -> int:
    """The N of the field that has this modulus. A mistake in it is told later, by the code."""
    with suppress(ValueError):
        if (degree := modulus_degree(modulus)) in ALLOWED["bits"]:
            return degree
    return otherwise


def _is_allowed(name: str, value: Any) -> bool:
    allowed = ALLOWED[name]
    return allowed(value) if callable(allowed) else value in allowed


def _parse(text: str, kind: type) -> Any:
    if kind is bool:
        return {"0": False, "false": False, "1": True, "true": True}.get(text.lower())
    if kind is int:
        return int(text) if text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS else None
    return text


def load_link() -> list[str]:
    """Start a new session from its URL. Returns the names of the parameters of which a value is not used."""
    if _LINK_IS_READ in st.session_state:
        return []
    repeated = [name for name in st.query_params if len(set(st.query_params.get_all(name))) > 1]
    link = {name: value for name, value in st.query_params.items() if name not in repeated}
    if own_files.are_kinds(link.get(own_files.IN_LINK, "")):
        del link[own_files.IN_LINK]
    settings, unused = from_link(link)
    st.session_state.update(asdict(settings))
    st.session_state[_LINK_IS_READ] = True
    return unused + repeated


def current() -> Settings:
    return Settings(**{name: st.session_state[name] for name in ALLOWED})


def show_in_address_bar(settings: Settings, more: dict[str, str]) -> None:
    """Writes the address through Streamlit, because a restarted server is sent Streamlit's copy of it.

    It is written for every scene. The query that came with the request may be older than the browser's by now.
    """
    st.query_params.from_dict(settings.changed() | more)


def widget(name: str, first: Any = None) -> dict[str, Any]:
    """Returns the arguments that tie a widget to a setting, which then outlives the widget's view.

    If `name` is no setting, `first` is the widget's first value.
    A browser that draws a widget anew falls back on its default, and reports that. So the default is the setting.
    """
    return {"key": name, "persist_state": "session", "value": st.session_state.get(name, first)}


def choice(name: str, options: Sequence[Any] | None = None, first: Any = None) -> dict[str, Any]:
    """Does as `widget` for a widget that chooses among `options`, which by default are all that the setting allows."""
    options = ALLOWED[name] if options is None else options
    arguments = widget(name, first)
    value = arguments.pop("value")
    return {**arguments, "options": options, "index": options.index(value) if value in options else None}


def assign(**values: Any) -> None:
    """Changes settings from a callback."""
    st.session_state.update(values)
    st.session_state.setdefault(_UNSEEN, {}).update({name: values[name] for name in values if name in ALLOWED})


def keep_assigned() -> None:
    """Keeps a late request from undoing `assign`. It must be called before any widget is drawn.

    A request carries the values of all widgets. It also carries the address, which shows whether the browser had seen
    the assigned value when it sent that request.
    """
    state = st.session_state
    unseen = state.get(_UNSEEN)
    if not unseen:
        return
    seen, _ = from_link(st.query_params.to_dict())
    for name, value in list(unseen.items()):
        if getattr(seen, name) == value:
            del unseen[name]
        elif state[name] == getattr(seen, name):
            state[name] = value
        elif state[name] != value:  # The visitor has changed it meanwhile, and the browser must be told so once more.
            state[name] = unseen[name] = state[name]


def passing(key: str, act: Callable[[Any], object]) -> Callable[[], None]:
    """A callback that gives `act` the value of the widget `key`.

    A request may arrive after the page has moved on. Its widget then has no value, and nothing is done.
    """

    def callback() -> None:
        if key in st.session_state:
            act(st.session_state[key])

    return callback
