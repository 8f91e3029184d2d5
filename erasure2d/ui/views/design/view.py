"""Design: the taps to click, what they are worth, and the picture that they restore."""

from erasure2d.ui.components import tiled_picture
from erasure2d.ui.controls import menus, sliders
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.views.record import View


def show(scene: Scene) -> None:
    tiled_picture.show(scene, "restored", "Restored", tiled_picture.restored(scene))


VIEW = View("Design", show, sliders=sliders.loss_controls, menu=lambda scene: menus.code_controls(scene, decoder=True))
