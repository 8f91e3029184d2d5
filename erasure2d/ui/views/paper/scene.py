"""From the settings to an experiment on the bench."""

import math

import numpy as np

import codec
from erasure2d.lab.paper.bench import Experiment, Findings
from erasure2d.lab.paper.examples import EXAMPLES
from erasure2d.lab.paper.flips import read_flips
from erasure2d.link import limits
from erasure2d.link.layout import Layout
from erasure2d.ui.scene.codes import SOURCES, Source
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state.settings import SettingsError

OWN = "own"  # in place of an example
_MOST_SYMBOLS = 10_000  # that the grid shows
_RUNS = 4  # of a decoder, for one set of findings


def source_of(scene: Scene) -> Source:
    example = EXAMPLES.get(scene.settings.example)
    return SOURCES[example.construction] if example else scene.source


def code_of(scene: Scene) -> codec.Code:
    example = EXAMPLES.get(scene.settings.example)
    return example.code if example else scene.code


def first_pattern(scene: Scene) -> np.ndarray:
    """bool (rows, cells, n): the erasures before any click."""
    chosen = scene.settings
    if chosen.example != OWN:
        return EXAMPLES[chosen.example].erased
    code = scene.code
    shape = (chosen.grid_rows + code.mu1, chosen.grid_columns + code.mu2, code.n)
    if math.prod(shape) > _MOST_SYMBOLS:
        raise SettingsError(
            f"This codeword has {math.prod(shape):,} symbols, and the bench shows at most {_MOST_SYMBOLS:,}. "
            "Use a smaller grid, or the library."
        )
    return np.zeros(shape, bool)


def experiment_of(scene: Scene) -> Experiment:
    """The examples go by the printed rule. It needs column distances, which are out of reach for most other codes."""
    chosen = scene.settings
    pattern = first_pattern(scene)
    erased = pattern ^ read_flips(chosen.flips, pattern.shape)
    first, rule = ("column", "rank") if chosen.example == OWN else (EXAMPLES[chosen.example].first, "distance")
    return Experiment(code_of(scene), erased, chosen.degrees, first, rule)


def findings_of(experiment: Experiment, directions: str) -> Findings:
    code, erased = experiment.code, experiment.erased
    limits.check_code(code)
    as_a_picture = Layout((erased.shape[0], erased.shape[1] * code.k), np.dtype(np.uint8), code, 1, False)
    one_run = limits.estimate_for_a_server(as_a_picture)
    cost = limits.Cost(_RUNS * one_run.seconds, one_run.memory)
    if not cost.is_allowed:
        raise SettingsError("This code could take too long on so large a grid. Use a smaller grid, or a smaller field.")
    key = ("findings", experiment._replace(erased=erased.tobytes()), erased.shape, directions)  # type: ignore[arg-type]
    return shared_cache.cached(key, lambda: experiment.findings(directions), cost)
