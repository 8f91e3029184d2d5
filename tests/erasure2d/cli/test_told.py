"""What encode and decode say of a picture, and what they keep when things go wrong."""

import errno
import functools
import itertools
import re

import numpy as np
import pytest
from PIL import Image

from benchmarks.text_page import text_page
from channel import RandomLoss
from erasure2d import Inbox, file_packets, load_picture, progressive_packets, sample_picture, to_packets, transmit
from erasure2d.cli.outputs import picture_folder
from erasure2d.cli.transports import inputs
from erasure2d.pictures.colour import profile_for_primaries
from erasure2d.pictures.samples import SAMPLES
from tests.erasure2d.scenes import noise
from tests.reference import DATA, PICTURES

from .calls import decode, names_in, run

CAT = sample_picture("cat")
GREY = PICTURES / "grey16.png"


def test_each_picture_of_raw_pixels_has_the_next_seed(tmp_path):
    assert run("encode", GREY, GREY, "--loss", 0.3, "--seed", 5, "--out", tmp_path / "sent") == 0
    lost = [transmit(load_picture(GREY), RandomLoss(0.3), seed=seed).packets_lost for seed in (5, 6)]
    packets = list(to_packets(load_picture(GREY)))
    assert lost[0] != lost[1]
    assert (tmp_path / "sent").stat().st_size == (2 * len(packets) - sum(lost)) * len(packets[0])


def test_a_trace_goes_on_where_the_last_picture_left_it(tmp_path):
    packets = 2 * list(file_packets(GREY.read_bytes(), 100))
    lost = np.arange(len(packets)) == len(packets) - 2
    (tmp_path / "trace").write_text("".join(str(int(flag)) for flag in lost))
    words = ("--as-file", "--packet-size", 100, "--trace", tmp_path / "trace", "--out", tmp_path / "sent")
    assert run("encode", GREY, GREY, *words) == 0
    assert (tmp_path / "sent").read_bytes() == b"".join(itertools.compress(packets, ~lost))


def test_a_colour_profile_is_written_on_a_budget_and_missed_aloud_with_raw_pixels(tmp_path, capsys):
    profile = profile_for_primaries(12)
    Image.fromarray(noise((9, 9, 3))).save(tmp_path / "wide.png", icc_profile=profile)
    assert run("encode", tmp_path / "wide.png", "--out", tmp_path / "sent") == 0
    assert "The colour profile does not travel" in capsys.readouterr().out
    assert run("encode", tmp_path / "wide.png", "--budget", "64k", "--out", tmp_path / "sent") == 0
    assert run("decode", tmp_path / "sent", "--out", tmp_path / "back.png") == 0
    assert load_picture(tmp_path / "back.png").icc_profile == profile


def test_a_picture_that_the_inbox_lets_go_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(picture_folder, "Inbox", functools.partial(Inbox, memory=1))
    assert decode([*list(to_packets(CAT))[:999], *list(to_packets(CAT[1:]))[:999]], tmp_path) == 0
    assert len(list((tmp_path / "out").glob("*.incomplete.png"))) == 2


def test_a_few_packets_that_hold_a_first_layer_are_written(tmp_path):
    packets = [packet for packet in progressive_packets(CAT, 65_536) if int.from_bytes(packet[12:16]) == 0]
    assert decode(packets, tmp_path) == 0
    assert load_picture(tmp_path / "out" / names_in(tmp_path / "out")[-1]).shape == CAT.shape


def test_of_small_remains_one_file_takes_the_largest(tmp_path):
    parts = [list(to_packets(CAT[top:]))[:count] for top, count in ((1, 20), (2, 40), (3, 30))]
    assert decode(itertools.chain(*parts), tmp_path, "a.png") == 0
    assert load_picture(tmp_path / "a.png").shape == CAT[2:].shape


def test_what_came_before_an_unreadable_input_is_written(tmp_path, capsys, monkeypatch):
    (tmp_path / "sent").write_bytes(b"".join(list(to_packets(CAT))[:999]))
    (tmp_path / "other").touch()

    def refusing(path, *rest, **options):
        if path.name == "other":
            raise PermissionError(errno.EACCES, "Permission denied")
        return open(path, *rest, **options)

    monkeypatch.setattr(inputs, "open", refusing, raising=False)
    assert run("decode", tmp_path / "sent", tmp_path / "other", "--out", tmp_path / "a.png") == 1
    assert "cannot read" in capsys.readouterr().err
    assert load_picture(tmp_path / "a.png").shape == CAT.shape


def test_a_tiny_loss_is_told_as_a_bound(tmp_path, capsys):
    packets = list(file_packets(bytes(200_000), 100))
    del packets[50]
    assert decode(packets, tmp_path) == 0
    assert "The loss was under 0.1%." in capsys.readouterr().out


def test_the_missing_share_of_a_file_is_told(tmp_path, capsys):
    assert decode(list(file_packets(bytes(1180 * 40 - 3)))[:30], tmp_path) == 0
    assert "Of the file, 25.0% is missing and written as 0. At least 10 more" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "note"),
    [
        ("--budget 240k --no-fade-first", "A lossless copy barely fits.*at 60% loss about [\\d,]+ bytes"),
        ("--budget 240k", "not bit for bit"),
        ("--budget 240k --fade-first", "not bit for bit"),
        ("--budget 400k --fade-first", "A lossless copy fits, in [^.]*.$"),
    ],
)
def test_a_note_says_what_was_sent(words, note, tmp_path, capsys):
    assert run("encode", "--sample", "cat", *words.split(), "--out", tmp_path / "sent") == 0
    assert re.search(note, capsys.readouterr().out, re.MULTILINE)


def test_a_note_says_when_the_file_itself_would_fit(tmp_path, capsys):
    source = SAMPLES["rocket"].path
    needed = sum(map(len, file_packets(source.read_bytes())))
    for budget in (needed - 1, needed):
        assert run("encode", source, "--budget", budget, "--out", tmp_path / "sent") == 0
        assert ("--as-file" in capsys.readouterr().out) == (budget == needed)


def test_line_art_is_written_as_png_and_a_wrong_lossless_copy_is_called_so(tmp_path, capsys):
    page = text_page(600, 400)
    assert decode(progressive_packets(page, 65_536), tmp_path, "page.png") == 0
    assert "The picture is restored bit for bit" in capsys.readouterr().out
    assert np.array_equal(Image.open(tmp_path / "page.png", formats=["PNG"]), page)
    assert run("decode", DATA / "wrong_lossless_copy.packets", "--out", tmp_path / "wrong.png") == 1
    assert run("decode", DATA / "wrong_lossless_copy.packets", "--out", f"{tmp_path}/out/") == 1
    assert "the picture is wrong" in capsys.readouterr().out
    assert load_picture(tmp_path / "wrong.png").shape == (24, 24, 3)


def test_a_screenshot_is_written_about_as_small_as_pillow_would(tmp_path):
    page = np.dstack([text_page(), text_page() // 2 + 90, text_page()])
    Image.fromarray(page).save(tmp_path / "pillow.png")
    assert decode(progressive_packets(page, 65_536), tmp_path, "ours.png") == 0
    assert np.array_equal(Image.open(tmp_path / "ours.png"), page)
    assert (tmp_path / "ours.png").stat().st_size < 1.2 * (tmp_path / "pillow.png").stat().st_size


def test_input_without_a_packet_is_an_error_for_a_folder_too(tmp_path, capsys):
    (tmp_path / "zeros").write_bytes(bytes(500))
    assert run("decode", tmp_path / "zeros", "--out", f"{tmp_path}/out/") == 1
    assert "no sound packet" in capsys.readouterr().err
    assert not list((tmp_path / "out").iterdir())
