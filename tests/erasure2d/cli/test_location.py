"""`send` tells nobody where a picture was taken, unless it is asked to."""

import shutil

import pytest
from PIL import Image

from erasure2d import load_picture
from erasure2d.cli.sending.watched_folder import Watcher
from erasure2d.cli.transports.udp_sender import PacedSender
from tests.erasure2d.packets.receiving import fed
from tests.erasure2d.pictures.test_location import PLACE, exif_with, xmp_with
from tests.reference import DATA, PICTURES

from .calls import run
from .test_watching import series_of

LOCATED, PLAIN = DATA / "with_location.jpg", PICTURES / "exif6_portrait.jpg"


@pytest.fixture
def sent(monkeypatch, clock):
    """The packets, none of which reaches a network."""
    packets = []
    monkeypatch.setattr(PacedSender, "send", lambda _, packet: packets.append(packet))
    return packets


def send(*words):
    return run("send", *words, "--to", "127.0.0.1:5005")


def test_a_picture_with_a_location_is_named_and_skipped(sent, capsys):
    assert send(LOCATED) == 1
    assert sent == []
    (line,) = capsys.readouterr().err.splitlines()
    assert all(word in line for word in (LOCATED.name, "--as-file", "--budget"))


def test_the_others_are_sent_in_every_round(sent):
    assert send(PLAIN, "--rounds", 2) == 0
    alone = sent.copy()
    sent.clear()
    assert send(LOCATED, PLAIN, "--rounds", 2) == 1
    assert sent == alone


def test_a_watched_folder_goes_on_after_it(tmp_path, clock):
    shutil.copy(LOCATED, tmp_path / "a.jpg")
    shutil.copy(PLAIN, tmp_path / "b.jpg")
    series = series_of(tmp_path, watcher=Watcher([tmp_path], settle=1))
    assert next(iter(series)).name == "b.jpg"
    assert series.skipped == 1


def test_as_file_sends_it_whole(sent):
    assert send(LOCATED, "--as-file") == 0
    assert fed(sent).content().data == LOCATED.read_bytes()


@pytest.mark.parametrize("way", ["--budget 8k", "--budget 200k", "--raw"])
@pytest.mark.parametrize("is_drawing", [False, True])
def test_the_other_ways_send_the_same_packets_with_and_without_a_location(way, is_drawing, sent, tmp_path):
    image = Image.new("RGB", (64, 64), "teal") if is_drawing else Image.fromarray(load_picture(LOCATED))
    image.save(tmp_path / "plain.webp", lossless=True)
    image.save(tmp_path / "located.webp", lossless=True, exif=exif_with(PLACE), xmp=xmp_with('photoshop:City="Ulm"'))
    assert send(tmp_path / "plain.webp", *way.split()) == 0
    plain = sent.copy()
    sent.clear()
    assert send(tmp_path / "located.webp", *way.split()) == 0
    assert sent == plain != []
