"""How it works: a code small enough to follow by hand, what the real one sends, and its decoder at work."""

from erasure2d.ui.controls import choose_part
from erasure2d.ui.scene import Scene

from . import lesson, sent, watch

_TITLES = {"lesson": "A small code, by hand", "sent": "What is sent", "watch": "Watch it decode"}
_PARTS = {"lesson": lesson.show, "sent": sent.show, "watch": watch.show}


def show(scene: Scene) -> None:
    choose_part("Part", "part", _TITLES)
    _PARTS[scene.settings.part](scene)
