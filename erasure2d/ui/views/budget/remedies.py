"""Settings that give a better picture. Each has been tried on the current losses."""

import functools
import math
from collections.abc import Iterator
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
    setting: str  # "budget" or "planned_loss"
    value: int
    psnr: float


def find(budget: BudgetScene) -> list[Remedy]:
    """Finds at most one remedy for each setting. Raises NoRoomError rather than give incomplete advice."""
    psnr = budget.psnr()
    grade = budget.grade(psnr)
    if grade == Grade.EXACT:
        return []

    def better(setting: str, values: list[int]) -> Iterator[Remedy]:
        for value in values:
            try:
                tried = BudgetScene(budget.scene.with_settings(**{setting: value})).psnr()
            except SettingsError:  # too small a budget for so much repair
                continue
            if tried is not None and (psnr is None or tried >= psnr + _LEAST_GAIN):
                yield Remedy(setting, value, tried)

    exact = next((each for each in better("budget", _budgets_for_a_file(budget)) if math.isinf(each.psnr)), None)
    if grade == Grade.SHARP:
        return [exact] if exact else []
    planned = max(better("planned_loss", _planned_losses(budget)), key=lambda each: each.psnr, default=None)
    larger = exact or _first_above(grade, better("budget", _doubled(budget.scene.settings.budget)), budget)
    return [each for each in (planned, larger) if each]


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
