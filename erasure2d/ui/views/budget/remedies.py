"""Settings that give a better picture. Each has been tried on the current losses."""

import bisect
import functools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from erasure2d.experiments.grades import Grade
from erasure2d.packets.budget.lossless import is_mostly_flat
from erasure2d.pictures.lossless_files import lossless_file
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state.settings import ALLOWED, SettingsError

from .scene import BudgetScene

_LEAST_GAIN = 1  # dB
_PLANNING_STEP = 5  # percent
_TRIES_FOR_EXACT = 3


class Remedy(NamedTuple):
    changes: dict[str, int]  # of the settings "planned_loss" and "budget"
    psnr: float


def find(budget: BudgetScene) -> list[Remedy]:
    """Tries another plan, a larger budget, and else both. Raises NoRoomError rather than give incomplete advice."""
    psnr = budget.psnr()
    grade = budget.grade(psnr)
    if grade == Grade.EXACT:
        return []

    def better(sizes: Iterable[int], **plan: int) -> Iterator[Remedy]:
        for size in sizes:
            changes = plan if size == now else {**plan, "budget": size}
            try:
                tried = BudgetScene(budget.scene.with_settings(**changes)).psnr()
            except SettingsError:  # too small a budget for so much repair
                continue
            if tried is not None and (psnr is None or tried >= psnr + _LEAST_GAIN):
                yield Remedy(changes, tried)

    def is_sharp(size: int) -> bool:
        return any(budget.grade(each.psnr) >= Grade.SHARP for each in better([size]))

    now, plans = budget.scene.settings.budget, _planned_losses(budget)
    exact = next((each for each in better(_budgets_for_a_file(budget)) if math.isinf(each.psnr)), None)
    if grade == Grade.SHARP:
        return [exact] if exact else []
    replanned = (each for plan in plans for each in better([now], planned_loss=plan))
    planned = max(replanned, key=lambda each: each.psnr, default=None)
    if exact:
        between = [size for size in ALLOWED["budget"] if now < size < exact.changes["budget"]]
        larger = next(better(between[bisect.bisect_left(between, True, key=is_sharp) :]), None)
        if larger and math.isinf(larger.psnr):
            exact = None
    else:
        larger = _first_above(grade, better(_doubled(now)), budget)
    if not (planned or exact) and (larger is None or budget.grade(larger.psnr) <= Grade.BADLY_BLURRED):
        both = _first_above(Grade.BADLY_BLURRED, better(_doubled(now), planned_loss=plans[-1]), budget)
        if both and (larger is None or both.psnr >= larger.psnr + _LEAST_GAIN):
            larger = both
    return [each for each in (planned, larger, exact) if each]


def _first_above(grade: Grade, remedies: Iterator[Remedy], budget: BudgetScene) -> Remedy | None:
    """Returns the first remedy that gives a better grade than `grade`, or else the last remedy."""
    remedy = None
    for remedy in remedies:
        if budget.grade(remedy.psnr) > grade:
            break
    return remedy


def _doubled(kilobytes: int) -> list[int]:
    """Returns the budget doubled once, twice and three times, as far as the slider goes."""
    return sorted({min(factor * kilobytes, max(ALLOWED["budget"])) for factor in (2, 4, 8)})


def _planned_losses(budget: BudgetScene) -> list[int]:
    """Returns the percentage that is really lost, rounded up, and one a little higher."""
    lost = _PLANNING_STEP * math.ceil(100 * budget.lost().mean() / _PLANNING_STEP)
    return sorted({min(percent, max(ALLOWED["planned_loss"])) for percent in (lost, lost + _PLANNING_STEP)})


def _budgets_for_a_file(budget: BudgetScene) -> list[int]:
    """Returns the first larger budgets that might hold the lossless file twice over. A photograph has none."""
    key = ("file size", budget.scene.picture_key)
    size = shared_cache.cached(key, functools.partial(_file_size, budget), budget.compressing_cost)
    enough = [each for each in ALLOWED["budget"] if each > budget.scene.settings.budget and each * 1024 >= 2 * size]
    return enough[:_TRIES_FOR_EXACT]


def _file_size(budget: BudgetScene) -> float:
    """Returns the bytes of the picture's lossless file, or infinity for a photograph."""
    picture = budget.scene.full_picture
    if not is_mostly_flat(picture):
        return math.inf
    file = lossless_file(picture, None, most_bytes=max(ALLOWED["budget"]) * 1024 // 2)
    return len(file) if file else math.inf
