"""One code on one erasure pattern: what the paper's algorithm restores, what any decoder could, and why no more."""

from typing import NamedTuple

import numpy as np

import codec

from .examples import Trial, run_pattern


class Twin(NamedTuple):
    """Another message than the one that was sent, whose codeword agrees in everything that arrived."""

    message: np.ndarray  # as Trial.message
    word: np.ndarray  # as Trial.word


class Findings(NamedTuple):
    shown: Trial  # the paper's algorithm, along the chosen directions
    by_turns: Trial
    best: Trial  # the exact solver
    twin: Twin | None  # None if the received symbols determine all


class Experiment(NamedTuple):
    code: codec.Code
    erased: np.ndarray  # bool (rows, cells, n)
    degrees: str
    first: str  # the direction in which Algorithm 2 starts
    rule: str

    def run(self, method: str, first: str | None = None) -> Trial:
        return run_pattern(self.code, self.erased, self.degrees, first or self.first, method, self.rule)

    def findings(self, directions: str) -> Findings:
        """Run the decoders, and look for a twin. `directions` is "both", "row" or "column"."""
        by_turns, best = self.run("paper"), self.run("exact")
        shown = by_turns if directions == "both" else self.run("one way", directions)
        return Findings(shown, by_turns, best, None if best.is_complete else self._twin_of(best))

    def _twin_of(self, sent: Trial) -> Twin:
        witness = codec.witness(self.code, self.erased, degrees=self.degrees)
        assert witness is not None  # there is one, as the exact solver has left a symbol open
        message = sent.message ^ witness
        rows, columns, _ = self.erased.shape
        return Twin(message, self.code.encode(message[..., None])[:rows, :columns, :, 0])
