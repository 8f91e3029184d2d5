"""`--out` replaces our own earlier results, and no file of the user's."""

import io
import shutil

import numpy as np
import pytest
from PIL import Image

from erasure2d import file_packets, load_picture, sample_picture, to_packets
from erasure2d.cli.outputs.earlier_results import is_any_result
from erasure2d.pictures.figure import WIDTH
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.samples import SAMPLES
from tests.reference import DATA, PICTURES

from .calls import decode, run

SMALL = PICTURES / "one_row.png"
PHOTOGRAPH = (DATA / "with_location.jpg").read_bytes()
CAT = sample_picture("cat")[:40, :40]
SWEEP = ("sweep", "--trials", 1, "--against", "burst")


def saved_by_pillow(image):
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("among_ours", [False, True])
@pytest.mark.parametrize("name", ["original.png", "damaged.png", "restored.png", "figure.png", "report.json"])
def test_run_refuses_and_writes_nothing(name, among_ours, tmp_path, capsys):
    if among_ours:
        shutil.copytree(DATA / "run_version_1", tmp_path, dirs_exist_ok=True)
    (tmp_path / name).write_bytes(saved_by_pillow(Image.fromarray(CAT)) if ".png" in name else b'{"format": "mine"}')
    before = files_in(tmp_path)
    assert run("run", SMALL, "--out", tmp_path) == 1
    assert name in capsys.readouterr().err
    assert files_in(tmp_path) == before


def test_run_replaces_the_results_of_a_release_and_then_its_own(tmp_path):
    shutil.copytree(DATA / "run_version_1", tmp_path, dirs_exist_ok=True)
    for name in ("icc_srgb.jpg", "grey16.png", "one_row.png", "grey_alpha.png", "one_pixel.png"):
        assert run("run", PICTURES / name, "--out", tmp_path) == 0
        assert np.array_equal(load_picture(tmp_path / "original.png"), load_picture(PICTURES / name))


@pytest.mark.parametrize("command", [("encode", SMALL), SWEEP], ids=["encode", "sweep"])
@pytest.mark.parametrize("content", [PHOTOGRAPH, b"name,mark\nAda,1\n"], ids=["photograph", "table"])
def test_encode_and_sweep_refuse(command, content, tmp_path, capsys):
    (tmp_path / "mine").write_bytes(content)
    assert run(*command, "--out", tmp_path / "mine") == 1
    assert "mine" in capsys.readouterr().err
    assert files_in(tmp_path) == {"mine": content}


def test_encode_spares_a_picture_that_we_have_received(tmp_path):
    assert decode(to_packets(CAT), tmp_path, "cat.png") == 0
    assert run("encode", SMALL, "--out", tmp_path / "cat.png") == 1
    assert np.array_equal(load_picture(tmp_path / "cat.png"), CAT)


@pytest.mark.parametrize("name", ["version_1", "version_2_file", "version_2_picture"])
def test_encode_replaces_packets(name, tmp_path):
    out = shutil.copy(DATA / f"packets_{name}.bin", tmp_path / "sent")
    assert run("encode", SMALL, "--out", out) == 0
    assert out.read_bytes() == b"".join(to_packets(load_picture(SMALL)))


@pytest.mark.medium
def test_sweep_replaces_a_sweep(tmp_path):
    assert run(*SWEEP, "--out", tmp_path / "a.csv") == 0
    assert run(*SWEEP, "--out", tmp_path / "a.csv") == 0


def test_decode_replaces_its_own_picture_and_no_other(tmp_path):
    for picture in (CAT, CAT[::-1]):
        assert decode(to_packets(picture), tmp_path, "got.png") == 0
        assert np.array_equal(load_picture(tmp_path / "got.png"), picture)
    (tmp_path / "got.png").write_bytes(mine := saved_by_pillow(Image.fromarray(CAT)))
    assert decode(to_packets(CAT), tmp_path, "got.png") == 1
    assert (tmp_path / "got.png").read_bytes() == mine


def test_decode_replaces_a_file_only_with_the_same_bytes(tmp_path):
    for content, status in [(PHOTOGRAPH, 0), (PHOTOGRAPH, 0), (PHOTOGRAPH[::-1], 1)]:
        assert decode(file_packets(content), tmp_path, "got.jpg") == status
        assert (tmp_path / "got.jpg").read_bytes() == PHOTOGRAPH


def test_which_pictures_are_ours(tmp_path):
    def is_ours(data):
        (tmp_path / "file").write_bytes(data)
        return is_any_result(tmp_path / "file")

    drawing = np.tile(np.random.default_rng(0).integers(0, 256, (7, 9, 3), np.uint8), (20, 20, 1))
    for pixels in (CAT, drawing, CAT[..., :2].astype(np.uint16)):
        assert is_ours(png_bytes(pixels, b"a profile", compact=True))
    assert not is_ours(png_bytes(CAT)[:20])
    assert not is_ours(png_bytes(CAT) + b"and more")
    for colour in ("white", "teal"):
        assert not is_ours(saved_by_pillow(Image.new("RGB", (WIDTH, 200), colour)))
    assert not is_ours(saved_by_pillow(Image.fromarray(sample_picture("cat")).resize((WIDTH, 200))))
    assert [sample.path for sample in SAMPLES.values() if is_any_result(sample.path)] == []
