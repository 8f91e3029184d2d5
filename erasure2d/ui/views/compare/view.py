"""Compare: our code against its rivals, under one of two questions."""

from erasure2d.ui.controls import choose_part
from erasure2d.ui.scene import Scene

from . import giving_up, race

_QUESTIONS = {"first": "Who gives up first?", "sooner": "Who repairs sooner?"}


def show(scene: Scene) -> None:
    choose_part("Question", "question", _QUESTIONS)
    if scene.settings.question == "first":
        giving_up.show(scene)
    else:
        race.show(scene)
