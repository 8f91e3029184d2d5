"""The decoders by their names. A new one needs only an entry in DECODERS."""

from collections.abc import Callable
from typing import NamedTuple

from .exact.batch import solve_exactly
from .paper.algorithm2 import algorithm_2
from .paper.line_steps import both_directions
from .plan import Progress


class Stage(NamedTuple):
    """One way to restore symbols. It adds to what earlier stages have found."""

    key: str  # under which reports count what it restored
    name: str  # as it stands within a sentence
    algorithms: tuple[str, ...]  # that its steps name
    run: Callable[[Progress, str, str], None]  # it also gets the options `first` and `rule` of `decode`
    uses_line_codes: bool = False  # those are slow to derive from a large code


class Decoder(NamedTuple):
    title: str  # short, for a choice between decoders
    description: str  # one sentence for a newcomer
    stages: tuple[Stage, ...]  # in the order in which they run
    is_complete: bool  # it restores every symbol that the received data determines
    quickest: str  # the name of the quickest decoder that restores the same symbols


def _by_lines(progress: Progress, first: str, rule: str) -> None:
    with both_directions(progress, rule) as lines:
        algorithm_2(lines[first])


def _by_elimination(progress: Progress, _first: str, _rule: str) -> None:
    solve_exactly(progress)


_PAPER = Stage("paper", "the paper's algorithm", ("2.1", "2.2", "2.3"), _by_lines, uses_line_codes=True)
_EXACT = Stage("exact", "the exact solver", ("exact",), _by_elimination)

DECODERS: dict[str, Decoder] = {
    "auto": Decoder(
        title="Paper's, then exact",
        description="By default the paper's algorithm runs first, and the exact solver takes on what it leaves.",
        stages=(_PAPER, _EXACT),
        is_complete=True,
        quickest="exact",
    ),
    "paper": Decoder(
        title="Paper's algorithm",
        description="The paper's algorithm repairs one row or column at a time.",
        stages=(_PAPER,),
        is_complete=False,
        quickest="paper",
    ),
    "exact": Decoder(
        title="Exact solver",
        description="The exact solver repairs all that the received packets determine.",
        stages=(_EXACT,),
        is_complete=True,
        quickest="exact",
    ),
}
METHODS = tuple(DECODERS)
