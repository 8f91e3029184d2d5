"""What a notebook shows of the library's objects."""

import base64
import io
import re
import subprocess
import sys

import numpy as np
from PIL import Image

import codec
import erasure2d
from channel import RandomLoss
from erasure2d.pictures.colour import profile_for_primaries
from tests.erasure2d.scenes import striped


def pictures_in(html):
    return [Image.open(io.BytesIO(base64.b64decode(text))) for text in re.findall(r'base64,([^"]*)"', html)]


def test_a_transmission_shows_its_pictures_and_its_verdict():
    result = erasure2d.transmit(erasure2d.sample_picture(), RandomLoss(0.55))
    html = result._repr_html_()
    original, damaged, restored = map(np.asarray, pictures_in(html))
    assert np.array_equal(original, result.original)
    assert np.array_equal(striped(damaged), result.lost_pixels)
    assert np.array_equal(striped(restored), result.missing_pixels)
    assert np.array_equal(restored * ~result.missing_pixels[..., None], result.restored)
    assert f"{result.packets_lost:,} of 8,720 packets lost; {result.picture_packets['missing']:,} of" in html


def test_a_large_picture_is_shown_smaller_and_in_its_own_colours():
    profile = profile_for_primaries(12)
    picture = erasure2d.Picture(np.zeros((1000, 1600, 3), np.uint16), (), profile)
    shown = pictures_in(erasure2d.transmit(picture, RandomLoss(0.1))._repr_html_())
    assert [(each.size, each.info["icc_profile"]) for each in shown] == [((800, 500), profile)] * 3


def test_showing_needs_no_streamlit():
    program = (
        "import sys, channel, codec, erasure2d, numpy;"
        "erasure2d.transmit(numpy.zeros((1, 1), 'u1'), channel.RandomLoss(1))._repr_html_();"
        "codec.default_code()._repr_latex_();"
        "print('streamlit' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"


def test_a_code_shows_its_generator():
    generator = np.zeros((2, 3, 2, 1), int)
    generator[0, 0], generator[1, 2, 1], generator[0, 1, 1] = 1, 0xA3, 1
    matrix, first, second = codec.Code(generator, field=8)._repr_latex_().split("\n\n")
    assert matrix.startswith(r"$G(z_1, z_2) = \begin{pmatrix}g_{1} \\ g_{2}\end{pmatrix}\text{ over }GF(2^{8})")
    assert first == r"$g_{1} = 1$"
    assert second == r"$g_{2} = 1 + z_2 + 163\,z_1\,z_2^{2}$"


def test_a_1d_code_has_one_variable_and_a_huge_code_no_formula():
    formulas = codec.Code1D([[[1, 0], [0, 1], [1, 1]], [[0, 0], [0, 0], [0, 7]]], field=4)._repr_latex_()
    assert formulas.startswith("$G(z) = ")
    assert "$g_{1,2} = 0$" in formulas
    assert formulas.endswith(r"$g_{3,2} = 1 + 7\,z$")
    assert codec.systematic_code(2, 1, 19, 19)._repr_latex_() is None
    assert r"\ldots" in codec.systematic_code(2, 1, 0, 1, 64)._repr_latex_()


def test_a_plan_and_its_result_print_as_one_line():
    code = codec.systematic_code(2, 1, 0, 1)
    erased = np.zeros((2, 4, 2), bool)
    erased[0], erased[1, 1, 0] = True, True
    out = codec.decode(code, np.zeros((2, 4, 2, 5), np.uint8), erased)
    assert repr(out.plan) == f"<Plan steps={len(out.plan.steps)}; message symbols: 2 arrived, 1 restored, 3 lost>"
    assert repr(out) == "<Decoded message of shape (2, 3, 1, 5); symbols known: 3 of 6>"


def test_a_receiver_and_an_inbox_print_as_one_line():
    receiver, inbox = erasure2d.Receiver(), erasure2d.Inbox()
    assert repr(receiver) == "<Receiver: no packet yet>"
    first, *others = erasure2d.file_packets(bytes(5000))
    receiver.feed(first)
    name = f"<Receiver of {receiver.identity}"
    assert repr(receiver) == f"{name}: 1 packet, needs at least {receiver.packets_needed} more>"
    for packet in others:
        receiver.feed(packet)
    assert re.fullmatch(rf"{name}: \d+ packets, complete>", repr(receiver))
    for packet in (first, *erasure2d.file_packets(b"one"), *erasure2d.file_packets(b"two")):
        inbox.feed(packet)
    assert repr(inbox) == "<Inbox: 2 finished, 1 unfinished>"
