"""On a budget, without a browser."""

import io
import re
import shlex

import numpy as np
import pytest
from PIL import Image

from channel import GilbertElliott, RandomLoss, RandomRowBursts, RowBurst, Trace
from erasure2d import progressive_packets, sample_picture
from erasure2d.cli import main
from erasure2d.experiments.budget import Broadcast
from erasure2d.pictures.colour import pixels_in_srgb, profile_for_primaries
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving.memory import NoRoomError
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.state.uploads import Upload
from erasure2d.ui.views.budget import share
from erasure2d.ui.views.budget.scene import BudgetScene
from tests.erasure2d.packets.receiving import fed

from .script import start


def texts(page):
    kinds = (page.markdown, page.caption, page.success, page.info, page.warning)
    return " ".join(element.value for kind in kinds for element in kind)


def test_the_first_sight_is_restored_but_not_called_bit_for_bit():
    page = start(view="budget")
    assert "the picture is sharp" in page.success[0].value
    assert "bit for bit" not in texts(page)
    assert "Sending takes **55 seconds**; the raw pixels would take 11 minutes." in page.success[0].value
    assert [image.value[0].rsplit(".")[-1] for image in page.image] == ["png"] * 6


def test_a_receiver_without_a_picture_shows_none():
    page = start(view="budget", loss=100)
    assert "too few arrived for any picture" in page.warning[0].value
    assert len(page.image) == 2  # the original, and the same magnified


@pytest.mark.parametrize("picture", ["one_pixel.png", "grey16.png", "grey_alpha.png", "palette_trns.png"])
def test_a_lossless_copy_is_bit_for_bit(picture):
    assert "bit for bit" in start(picture, view="budget", loss=0, burst=0).success[0].value


def test_a_budget_too_small_names_the_least_and_keeps_its_slider():
    page = start(view="budget", budget=1, packet_size=1200)
    assert "budget of 1 kB" in page.error[0].value
    assert "the least that would do is 6 kB" in page.error[0].value
    assert page.select_slider(key="budget").set_value(4).run().error
    assert not page.select_slider(key="budget").set_value(6).run().error


@pytest.mark.parametrize("link", [{"code": "file"}, {"code": "construction2", "field": 521}, {"paint": "0a4040"}])
def test_settings_for_raw_pixels_play_no_part(link):
    page = start(view="budget", **link)
    assert page.success[0].value == start(view="budget").success[0].value
    assert "512 × 512" in texts(page)


@pytest.mark.usefixtures("empty_cache")
def test_a_loss_slider_neither_compresses_nor_measures_nor_films_again(monkeypatch):
    page = start(view="budget", budget=16)
    monkeypatch.setattr("erasure2d.ui.views.budget.remedies.find", lambda *_: [])
    for name in ("__init__", "curve", "sharpening"):
        monkeypatch.setattr(Broadcast, name, None)
    page.slider(key="loss").set_value(50).run()
    assert not page.exception
    assert "blurred" in page.warning[0].value


@pytest.mark.parametrize("budget", [4, 512], ids=["converted", "with its profile"])
def test_a_wide_gamut_picture_keeps_its_colours(budget):
    file = io.BytesIO()
    pixels = np.array((200, 60, 40), np.uint8) + np.random.default_rng(0).integers(0, 8, (96, 96, 3), np.uint8)
    Image.fromarray(pixels).save(file, "PNG", icc_profile=profile_for_primaries(12))
    settings = Settings(budget=budget, loss=0, burst=0)
    scene = BudgetScene(Scene(settings, Upload("red.png", "wide gamut", file.getvalue()), None))

    def seen(png):
        image = Image.open(io.BytesIO(png))
        profile = image.info.get("icc_profile")
        return np.mean(pixels_in_srgb(np.asarray(image), profile) if profile else image, axis=(0, 1))

    assert seen(scene.sight(scene.arrival("fading")).png) == pytest.approx(seen(scene.original_png), abs=2)
    assert seen(scene.original_png) != pytest.approx(pixels.mean(axis=(0, 1)), abs=2)


@pytest.mark.parametrize(
    ("changes", "trace"),
    [
        ({}, None),
        ({"sample": "camera", "budget": 192}, None),  # where a lossless copy would barely fit
        ({"sample": "cat", "budget": 12, "packet_size": 64, "planned_loss": 57, "loss": 29, "seed": 4}, None),
        ({"position": 100, "bursts": 2, "run_loss": 10, "box_size": 30}, Trace([0, 1, 0, 0, 0], 2)),
    ],
)
def test_the_shared_commands_and_program_give_the_pages_packets(changes, trace, tmp_path, monkeypatch):
    scene = Scene(Settings(view="budget", **changes), None, None, trace)
    budget = BudgetScene(scene)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trace.txt").write_text("01000")
    for command in share.budget_commands(scene).splitlines():
        assert main(shlex.split(command)[1:]) == 0
    assert (tmp_path / "packets.bin").read_bytes() == budget.arrived_bytes()
    shown = np.asarray(Image.open(io.BytesIO(budget.sight(budget.arrival("fading")).png)))
    assert np.array_equal(Image.open(tmp_path / "restored.png"), shown)
    names = {}
    exec(share.budget_program(scene), names)
    assert np.array_equal(names["lost"], budget.lost())
    assert np.array_equal(names["receiver"].restored, shown)


@pytest.mark.parametrize("change", [{"sample": "camera"}, {"budget": 6}, {"packet_size": 128}, {"planned_loss": 50}])
def test_each_setting_gives_its_own_packets_though_another_scene_is_cached(change):
    before = {"sample": "cat", "budget": 4, "packet_size": 64, "planned_loss": 20}
    for chosen in (Settings(**before), Settings(**before | change)):
        link = (chosen.budget * 1024, chosen.packet_size, chosen.planned_loss / 100)
        expected = b"".join(progressive_packets(sample_picture(chosen.sample), *link))
        assert BudgetScene(Scene(chosen, None, None)).broadcast().packets.tobytes() == expected


@pytest.mark.parametrize(
    ("changes", "trace", "loss"),
    [
        ({"loss": 30}, None, RandomLoss(0.3)),
        ({"burst": 25, "position": 100}, None, RowBurst(48, 16)),
        ({"bursts": 2, "bursts_length": 11}, None, RandomRowBursts(2, 7)),
        ({"run_loss": 40, "run_length": 5}, None, GilbertElliott(0.4, 5)),
        ({}, Trace([0, 1, 0], 1), Trace([1, 0, 0])),
    ],
)
def test_each_kind_of_loss_takes_its_packets(changes, trace, loss):
    chosen = Settings(**{"sample": "cat", "budget": 4, "packet_size": 64, "loss": 0, "burst": 0, "seed": 3} | changes)
    expected = loss.mask((64, 1, 1), 3).ravel()
    assert expected.any()
    assert np.array_equal(BudgetScene(Scene(chosen, None, None, trace)).lost(), expected)


def test_each_panel_shows_its_own_receiver():
    page = start(view="budget", budget=16, loss=10, burst=0)
    without_code, ours = map(float, re.findall(r"([\d.]+) dB, from", texts(page)))
    assert without_code < ours - 3


def uploaded(pixels, **link):
    page = start(view="budget", loss=0, burst=0, **link)
    return page.file_uploader(key="upload").upload("picture.png", png_bytes(pixels)).run()


def test_a_large_picture_says_under_itself_that_it_was_shrunk():
    page = uploaded(np.tile(sample_picture("camera"), (2, 3)), budget=8)
    assert re.search(r"\d dB, from \d+ of \d+ layers\. Shrunk to", texts(page))
    assert not any(words in texts(page) for words in ("being compressed", "being decoded", "takes a moment"))


@pytest.mark.usefixtures("empty_cache")
def test_advice_that_lacks_memory_says_so_and_is_not_kept(monkeypatch):
    broadcast = BudgetScene._broadcast

    def only_the_chosen_budget(self, protection):
        if self.scene.settings.budget != 8:
            raise NoRoomError(2, 1)
        return broadcast(self, protection)

    with monkeypatch.context() as patch:
        patch.setattr(BudgetScene, "_broadcast", only_the_chosen_budget)
        page = start(view="budget", budget=8)
    assert ("too little memory to try" in texts(page), len(page.get("vega_lite_chart"))) == (True, 1)
    assert any(button.label.startswith("Send ") for button in page.run().button)


def test_the_film_has_what_a_fresh_receiver_has_after_so_many_packets():
    budget = BudgetScene(Scene(Settings(sample="cat", budget=12, loss=30, burst=0), None, None))
    film, packets, lost = budget.film(), budget.broadcast().packets, budget.lost()

    def after(count):
        return fed(packet.tobytes() for packet in packets[:count][~lost[:count]])

    assert len(film.layers) > 2
    assert film.layers[-1] == after(len(packets)).layer_count
    for count, layers, png in zip(*film, strict=True):
        assert after(count - 1).layer_count < layers == after(count).layer_count
        assert np.array_equal(Image.open(io.BytesIO(png)), after(count).restored)


def test_the_links_speed_sets_the_times():
    assert "takes **7.3 minutes**" in texts(start(view="budget", speed=1200))
