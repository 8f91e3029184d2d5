"""A scene under many draws of its losses. That takes a while, so the views show their own draw first."""

from collections.abc import Callable, Hashable

from erasure2d.pipeline.limits import Cost
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.serving.shared_cache import Value

from .draws import DRAWS

NOT_YET = f"**The verdict follows, from {DRAWS} draws of the losses…**"


def in_each_draw(scene: Scene, name: Hashable, judge: Callable[[Scene], Value], cost: Cost) -> list[Value]:
    """Returns what `judge` says of each draw, at `cost` for each.

    `judge` must look at no pixel, as all pictures of this layout share the answer.
    """
    key = _key(scene, name)

    def judge_all() -> list[Value]:
        # Any control ends this run. The next one goes on from here, and so does any other visitor's.
        by_seed: dict[int, Value] = shared_cache.cached(("judged so far", key), dict)
        for seed in range(DRAWS):
            if seed not in by_seed:
                with shared_cache.working(cost):
                    by_seed[seed] = judge(scene.with_settings(seed=seed))
        return [by_seed[seed] for seed in range(DRAWS)]

    return shared_cache.cached(key, judge_all, queue=turns.LONG)


def is_judged(scene: Scene, name: Hashable) -> bool:
    """Whether `in_each_draw` would answer at once."""
    return shared_cache.peek(_key(scene, name)) is not None


def _key(scene: Scene, name: Hashable) -> Hashable:
    return name, scene.with_settings(seed=0).losses_key
