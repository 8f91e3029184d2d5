"""How it works: a code small enough to follow by hand, one tile's way through the real one, and its decoder at work."""

from erasure2d.ui.controls import menus
from erasure2d.ui.controls.sliders import loss_controls
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.views.record import View

from . import lesson, sent, watch

_TITLES = {"lesson": "A small code, by hand", "sent": "Follow one tile", "watch": "Watch it decode"}
_PARTS = {"lesson": lesson.show, "sent": sent.show, "watch": watch.show}


def _choose_part(scene: Scene) -> None:
    menus.choose_part("Part", "part", _TITLES)


def show(scene: Scene) -> None:
    _PARTS[scene.settings.part](scene)


def _sliders(scene: Scene) -> None:
    if scene.settings.part != "lesson":
        loss_controls(scene)


def _code_controls(scene: Scene) -> None:
    if scene.settings.part != "lesson":
        menus.code_controls(scene, decoder=True, field=scene.settings.part == "watch")


VIEW = View("How it works", show, first_controls=_choose_part, sliders=_sliders, menu=_code_controls)
