"""The erasure patterns of Examples 2 and 3, and decoding a pattern with a random message."""

from typing import NamedTuple

import numpy as np

import codec
from erasure2d.pipeline.presets import named_code


def read_pattern(*rows: str) -> np.ndarray:
    """Read erasures, bool (rows, cells, n), from one word for each cell: "x" is erased and "." received."""
    return np.array([[[symbol == "x" for symbol in cell] for cell in row.split()] for row in rows])


def with_cell_erased(erased: np.ndarray, row: int, column: int) -> np.ndarray:
    more = erased.copy()
    more[row, column] = True
    return more


def wiped(word: np.ndarray, erased: np.ndarray) -> np.ndarray:
    """What arrives: a copy with 0 in place of the erased symbols, so that no decoder can peek."""
    received = word.copy()
    received[erased] = 0
    return received


class Example(NamedTuple):
    title: str
    construction: str  # a key of presets.CONSTRUCTIONS
    erased: np.ndarray
    first: str  # the direction in which the paper starts

    @property
    def code(self) -> codec.Code:
        return named_code(self.construction, 8)


_EXAMPLE_2 = read_pattern(
    "xxx ... xxx xx. xxx",
    "xxx xxx ... xx. ...",
    "... xx. xxx xx. ...",
    "xxx ... xxx xx. ...",
    "xxx ... xxx xx. ...",
)
_EXAMPLE_3 = read_pattern(
    ".. xx .. xx .x .. ..",
    ".. xx xx xx xx .. ..",
    "xx .. .. xx xx .. ..",
    "xx xx xx xx .. .. xx",
    ".. .. .. xx xx .. ..",
    ".. .. .. xx xx .. ..",
    ".. .. .. xx xx .. ..",
)
EXAMPLES = {
    "2": Example("Example 2", "construction2", _EXAMPLE_2, "column"),
    "2-v24": Example("Example 2, with v24 erased", "construction2", with_cell_erased(_EXAMPLE_2, 2, 4), "column"),
    "3": Example("Example 3", "construction1", _EXAMPLE_3, "row"),
    "3-v22": Example("Example 3, with v22 erased", "construction1", with_cell_erased(_EXAMPLE_3, 2, 2), "row"),
}


class Trial(NamedTuple):
    message: np.ndarray  # (R, C, k). Along an axis of unknown degree it is as long as the grid.
    word: np.ndarray  # (rows, cells, n), as sent
    plan: codec.Plan
    right: int  # message symbols that were restored with their true value
    wrong: int  # message symbols that were called known, but have another value
    total: int

    @property
    def is_complete(self) -> bool:
        return self.right == self.total

    @property
    def score(self) -> str:
        text = f"{self.right} of {self.total} message symbols restored"
        if self.wrong:
            text += f", and {self.wrong} wrong"
        return text


def run_pattern(
    code: codec.Code,
    erased: np.ndarray,
    degrees: str = "known",
    first: str = "column",
    method: str = "paper",
    rule: str = "distance",
) -> Trial:
    """Send a random message whose codeword fills the grid, and decode it, by default by the printed rule.

    `method` is one of the decoder's, or "one way" for the paper's algorithm in the direction `first` alone.
    """
    rows = erased.shape[0] - code.mu1
    columns = erased.shape[1] - code.mu2
    least = 1 if code.bits > 1 else 0  # a zero could hide a mistake, but GF(2) has only one other number
    message = np.random.default_rng(0).integers(least, 1 << min(code.bits, 16), (rows, columns, code.k, 1))
    word = code.encode(message)
    received = wiped(word, erased)
    if method == "one way":
        out = codec.decode_one_way(code, received, erased, first, degrees, rule=rule)
    else:
        out = codec.decode(code, received, erased, method, degrees=degrees, first=first, rule=rule, check=False)
    truth = np.zeros_like(out.message)  # larger than the message, if its degrees are unknown
    truth[:rows, :columns] = message
    is_true = (out.message == truth)[..., 0]
    return Trial(
        message=truth[..., 0],
        word=word[..., 0],
        plan=out.plan,
        right=int((out.known & is_true).sum()),
        wrong=int((out.known & ~is_true).sum()),
        total=is_true.size,
    )


def example_1() -> tuple[codec.Code, np.ndarray]:
    """A code and a pattern in which row 0 lacks v00 alone, and yet rows cannot restore it.

    An MDP row code would. So this is Construction 2 without G_01, which leaves row 0 no memory, and
    row 1, the only other that holds u00, is lost but for its cell in column 1.
    """
    generator = codec.construction_2().coefficients.copy()
    generator[0, 1] = 0
    erased = read_pattern(
        "xxx ... ... ... ...",
        "xxx ... xxx xxx xxx",
        "... ... ... ... ...",
        "... ... ... ... ...",
        "... ... ... ... ...",
    )
    return codec.Code(generator, 8), erased
