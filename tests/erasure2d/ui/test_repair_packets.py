"""The plane of repair packets against plain galois algebra, and its counts against the mask."""

import io
import math
import re

import numpy as np
import pytest
from PIL import Image

import codec
from channel import RandomLoss
from erasure2d import to_symbols
from erasure2d.pictures.picture import as_picture
from erasure2d.pipeline import presets
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import Layout, golden_order
from erasure2d.pipeline.steps import draw_losses
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.views.repair import repair_packets
from tests.erasure2d.scenes import noise

from .script import component_data, start, unpacked


def sparse():
    """Its message is in the last place, and its two repair packets have tails of different shapes."""
    generator = np.zeros((3, 4, 3, 1), int)
    generator[0, 0, :, 0] = 3, 5, 1
    generator[2, 0, 0], generator[0, 3, 1] = 7, 9
    return codec.Code(generator, 8)


CODES = {  # Each comes with the places of its repair packets.
    "default": (codec.default_code, [1]),
    "k = 3, with padding": (lambda: presets.named_code("3/4", 4), [3]),
    "n = 3, binary": (lambda: presets.named_code("1/3", 1), [1, 2]),
    "not systematic": (lambda: presets.named_code("construction2", 16), [0, 1, 2]),
    "sparse": (sparse, [0, 1]),
    "large field": (lambda: codec.systematic_code(2, 1, 1, 1, 64), [1]),
}


def plane_of(picture, layout):
    png = repair_packets._png(EncodedPicture(as_picture(picture), layout))
    return np.asarray(Image.open(io.BytesIO(png)).convert("LA"))


def words_of(layout, lost):
    return re.sub("<.*?>", "", repair_packets._words(layout, lost))


@pytest.mark.medium
@pytest.mark.parametrize("interleave", [False, True])
@pytest.mark.parametrize("name", CODES)
def test_each_pixel_is_the_first_byte_of_a_repair_packet(name, interleave):
    make, places = CODES[name]
    code, picture = make(), noise((14, 20, 3))
    message = to_symbols(picture, code, 2)[..., :8]
    rows, columns = message.shape[:2]
    down, across = (golden_order(n) if interleave else np.arange(n) for n in (rows + code.mu1, columns + code.mu2))
    dealt = np.empty_like(message)
    dealt[np.ix_(down[down < rows], across[across < columns])] = message
    field = code.field  # a class of galois
    word = field.Zeros((len(down), len(across), code.n, message.shape[3]))
    is_sent = np.zeros(word.shape[:3], bool)
    for i, j, place, tile in np.argwhere(code.generator):
        word[i : i + rows, j : j + columns, place] += code.generator[i, j, place, tile] * field(dealt[:, :, tile])
        is_sent[i : i + rows, j : j + columns, place] = True
    picked = np.ix_(down, across, places)
    packets = word[picked].reshape(-1, word.shape[3]).tolist()
    first_bytes = [int("".join(f"{symbol:0{code.bits}b}" for symbol in packet)[:8], 2) for packet in packets]

    plane = plane_of(picture, Layout.of(picture, code, 2, interleave))
    assert plane.shape[:2] == (len(down), len(across) * len(places))
    assert plane[..., 0].ravel().tolist() == first_bytes
    assert np.array_equal(plane[..., 1].ravel(), 255 * is_sent[picked].ravel())


@pytest.mark.parametrize("name", CODES)
def test_the_counts_are_those_of_the_mask(name):
    make, places = CODES[name]
    layout = Layout.of(noise((14, 20, 3)), make(), 2, interleave=False)
    lost = draw_losses(layout, RandomLoss(0.4), 0)
    arrived = layout.sent[..., places].sum() - lost[..., places].sum()
    holes = np.delete(lost, places, axis=2)[:7].reshape(7, -1)[:, :10].sum()  # The picture has 7 x 10 tiles.
    to_fill = "70 tiles" if name == "not systematic" else f"{holes} holes"
    assert words_of(layout, lost).endswith(f" {arrived} arrived, to fill {to_fill}.")


@pytest.mark.parametrize(
    ("code", "side", "words"),
    [
        (codec.default_code, 512, "up to 25 tiles. With them, 2.1 times the picture is sent."),  # 8,720 / 4,096
        (codec.default_code, 8, "up to 1 tile. With them, 26.0 times"),
        (sparse, 512, "up to 2 tiles. With them, 3.1 times"),
        (lambda: codec.systematic_code(33, 32, 0, 0), 512, "up to 32 tiles. With them, 1.03 times"),
        (lambda: codec.Code([[[[2], [3]]]], 8), 512, "Only they are sent: 2.0 times the picture."),
    ],
)
def test_the_words_say_what_is_mixed_and_sent(code, side, words):
    layout = Layout.of(np.zeros((side, side), np.uint8), code(), 8, interleave=True)
    assert words in words_of(layout, ~layout.sent)


def test_a_plane_finer_than_the_screen_is_thinned():
    picture = noise((3, 1100))
    assert plane_of(picture, Layout.of(picture, None, 1, interleave=True)).shape[:2] == (3, 368)


@pytest.mark.parametrize(
    ("link", "side"),
    [({}, 3), ({"code": "construction2"}, 2), ({"tile": 1, "sample": "cat", "code": "1/3"}, 512 / 910)],
)
def test_the_page_stripes_the_repair_packets_under_the_brush(link, side):
    chosen = {"paint": "106060", "loss": 0, "burst": 0, **link}
    scene = Scene(Settings(**chosen), None, None)
    lost = scene.lost[..., 1 if scene.code.systematic_components else 0 :].reshape(len(scene.lost), -1)
    (plane,) = component_data(start(**chosen), "packet_plane")
    assert lost.any()
    assert np.array_equal(unpacked(plane["holes"], plane["tiles"]), lost)
    assert (plane["size"], plane["tileSide"]) == ([math.ceil(side * count) for count in lost.shape], side)
