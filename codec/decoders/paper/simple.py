"""The simple decoder of Section 5, which tries line after line, and the effort that Algorithm 2 saves over it."""

from typing import NamedTuple

import numpy as np

from codec.codes.code import Code
from codec.decoders.plan import Progress

from .algorithm2 import algorithm_2
from .line_steps import Lines, both_directions


class Effort(NamedTuple):
    is_complete: bool
    judged: int  # lines whose pattern of erasures was held against what their code corrects
    decoded: int  # runs of Algorithm 1 on the symbols of a line with erasures


def simple_decoder(lines: Lines) -> None:
    """Restore as much as possible of each line in turn, and change direction until neither gives anything new."""
    idle_passes = 0
    while idle_passes < 2 and not lines.finished:
        news = [
            lines.decode(line, "simple", "decode", reverse=False) or lines.decode_partly(line)
            for line in range(len(lines.word))
        ]
        idle_passes = 0 if any(news) else idle_passes + 1
        lines = lines.across


def efforts(code: Code, erased: np.ndarray, degrees: str, first: str) -> tuple[Effort, Effort]:
    """Of the simple decoder and of Algorithm 2, by the printed rule. Neither tries an unchanged line again.

    The simple decoder does not know what its codes correct, so it learns that only by decoding.
    """
    with both_directions(Progress(code, erased, degrees, record=False), "distance") as both:
        simple_decoder(both[first])
        simple = Effort(both[first].finished, judged=0, decoded=sum(lines.trials for lines in both.values()))
    with both_directions(Progress(code, erased, degrees, record=False), "distance") as both:
        algorithm_2(both[first])
        guided = Effort(
            both[first].finished,
            judged=sum(lines.trials for lines in both.values()),
            decoded=sum(lines.repairs for lines in both.values()),
        )
    return simple, guided
