"""From the settings to an experiment on the bench."""

import math

import numpy as np

import codec
from erasure2d.experiments.paper.bench import Experiment, Findings
from erasure2d.experiments.paper.examples import EXAMPLES
from erasure2d.experiments.paper.flips import read_flips
from erasure2d.pipeline import limits
from erasure2d.pipeline.layout import Layout
from erasure2d.ui.scene.codes import SOURCES, Source
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state.settings import OWN, SettingsError

_MOST_SYMBOLS = 10_000  # the grid shows no more than these
_RUNS = 4  # one set of findings runs a decoder so many times


def source_of(scene: Scene) -> Source:
    example = EXAMPLES.get(scene.settings.example)
    return SOURCES[example.construction] if example else scene.source


def code_of(scene: Scene) -> codec.Code:
    example = EXAMPLES.get(scene.settings.example)
    return example.code if example else scene.code


def setting(scene: Scene, name: str) -> str:
    """The setting that holds "flips" or "degrees" for the grid that is shown."""
    return f"own_{name}" if scene.settings.example == OWN else name


def unsent(code: codec.Code, shape: tuple[int, ...], degrees: str) -> np.ndarray:
    """Mark, as bool (rows, cells, n), the places that are zero for every message of a known size."""
    if degrees != "known":
        return np.zeros(shape, bool)
    return ~code.sent(shape[0] - code.mu1, shape[1] - code.mu2)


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
    """Set up the bench. Only the examples use the printed rule, as most codes' column distances are out of reach."""
    chosen = scene.settings
    pattern = first_pattern(scene)
    code = code_of(scene)
    flips, degrees = (getattr(chosen, setting(scene, name)) for name in ("flips", "degrees"))
    erased = (pattern ^ read_flips(flips, pattern.shape)) & ~unsent(code, pattern.shape, degrees)
    first, rule = ("column", "rank") if chosen.example == OWN else (EXAMPLES[chosen.example].first, "distance")
    return Experiment(code, erased, degrees, first, rule)


def findings_of(experiment: Experiment, directions: str) -> Findings:
    code, erased = experiment.code, experiment.erased
    limits.check_code(code)
    rows, columns, _ = erased.shape
    if experiment.degrees == "known":  # a message of unknown size may be as large as the grid
        rows, columns = rows - code.mu1, columns - code.mu2
    as_a_picture = Layout((rows, columns * code.k), np.dtype(np.uint8), code, 1, False)
    one_run = limits.estimate_for_a_server(as_a_picture)
    cost = limits.Cost(_RUNS * one_run.seconds, shared_cache.SMALL.memory + one_run.memory)
    if not cost.is_allowed:
        raise SettingsError("This code could take too long on so large a grid. Use a smaller grid, or a smaller field.")
    key = ("findings", experiment._replace(erased=erased.tobytes()), erased.shape, directions)  # type: ignore[arg-type]
    return shared_cache.cached(key, lambda: experiment.findings(directions), cost)
