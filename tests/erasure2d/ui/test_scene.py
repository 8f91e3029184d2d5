"""From settings to a scene, whatever the shared cache holds."""

import pytest

from channel import RandomLoss
from erasure2d import sample_picture, transmit
from erasure2d.ui.scene import Scene
from erasure2d.ui.serving.uploads import look_at
from erasure2d.ui.settings import Settings
from erasure2d.ui.views.compare.race import race_scene


def test_a_new_draw_is_not_served_the_last_one():
    for seed in (1, 2):
        scene = Scene(Settings(sample="cat", loss=30, burst=0, seed=seed), None, None)
        assert scene.result.packets_lost == transmit(sample_picture("cat"), RandomLoss(0.3), seed=seed).packets_lost


@pytest.mark.parametrize("interleave", [False, True])
def test_the_race_follows_its_own_controls(interleave):
    chosen = Settings(race_loss=7, race_rows=2, race_interleave=interleave, interleave=not interleave)
    own = race_scene(Scene(chosen, None, None))
    assert (own.layout.interleave, own.models[0].rate, own.burst.rows) == (interleave, 0.07, 2)


def test_beside_a_refused_upload_each_sample_is_still_itself():
    refused = look_at("words.png", b"words")
    for name in ("astronaut", "chart"):
        assert (Scene(Settings(sample=name), refused, None).result.restored == sample_picture(name)).all()
