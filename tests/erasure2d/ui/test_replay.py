"""The replay of a plan."""

import io

import numpy as np
from PIL import Image

from channel import RandomLoss, RowBurst
from erasure2d import sample_picture
from erasure2d.ui.views.how.replay import Replay, codeword_plane
from tests.erasure2d.scenes import encode, striped


def test_the_replay_runs_from_damaged_to_restored():
    encoded = encode(sample_picture())
    result = encoded.send(RandomLoss(0.22) | RowBurst(11, 14), "auto", 0)
    replay = Replay(result)
    last = len(replay.steps)
    assert np.array_equal(striped(replay.picture(0)), result.lost_pixels)
    assert np.array_equal(replay.picture(last), result.restored)
    holes = [striped(replay.picture(done)).sum() for done in range(0, last, 9)]
    assert holes == sorted(holes, reverse=True)
    assert len(np.unique(replay.map(last, True).reshape(-1, 3), axis=0)) == 5  # every fate but "lost"
    assert np.array_equal((replay.map(0, False) == (255, 0, 255)).all(axis=2), result.lost_pixels)
    assert Image.open(io.BytesIO(replay.gif(False, None))).n_frames == 40
    planes = [codeword_plane(encoded, result, component) for component in range(2)]
    assert sum(striped(plane).sum() for plane in planes) == 64 * result.packets_lost
    sent = planes[0][planes[0][..., 3] > 0].reshape(512, 512, 4)[..., :3]
    assert np.array_equal(
        sent, replay.picture(0) * ~result.lost_pixels[..., None] + sent * result.lost_pixels[..., None]
    )
