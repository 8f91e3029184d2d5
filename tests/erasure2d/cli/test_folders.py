"""Folders and wildcards as a series, bad pictures in it, and rounds."""

import errno
import os
import re

import pytest

from erasure2d import file_packets, load_picture, to_packets
from erasure2d.cli.sending.paths import Listing
from tests.reference import PICTURES

from .calls import contents_of, run
from .test_console import posix_only

GOOD = PICTURES / "one_row.png"


def packets_of(*contents, round_number=0):
    return b"".join(packet for content in contents for packet in file_packets(content, round_number=round_number))


@pytest.fixture
def camera(tmp_path):
    """Each file holds its name."""
    folder = tmp_path / "camera [1]"
    (folder / "older").mkdir(parents=True)
    for name in ("b.jpg", "a.jpg", "c.txt", ".hidden.jpg", "d.jpg.part", "e.TMP", "~f.jpg", "Thumbs.db", "older/g.jpg"):
        (folder / name).write_text(name)
    return folder


@pytest.mark.parametrize(
    ("name", "files"),
    [("", "a.jpg b.jpg c.txt"), ("*.jpg", "a.jpg b.jpg"), ("*/?.jpg", "older/g.jpg"), ("e.TMP", "e.TMP")],
)
def test_a_folder_or_a_wildcard_goes_in_order_of_name(name, files, camera, tmp_path):
    assert run("encode", camera / name, "--as-file", "--out", tmp_path / "sent") == 0
    assert (tmp_path / "sent").read_bytes() == packets_of(*files.encode().split())


@pytest.mark.parametrize("name", ["passes", "passes/*.bin"])
def test_decode_takes_them_too(name, tmp_path):
    (tmp_path / "passes").mkdir()
    (tmp_path / "passes" / "2.bin").write_bytes(packets_of(b"second"))
    (tmp_path / "passes" / "1.bin").write_bytes(packets_of(b"first"))
    assert run("decode", tmp_path / name, "--out", f"{tmp_path}/out/") == 0
    assert contents_of(tmp_path / "out") == [b"first", b"second"]


@pytest.mark.parametrize("command", ["encode", "decode"])
@pytest.mark.parametrize(("name", "cause"), [("", "holds no file"), ("*.jpg", "no file matches"), ("a", "no such")])
def test_a_name_that_stands_for_nothing_is_an_error(command, name, cause, tmp_path, capsys):
    assert run(command, tmp_path / name, "--out", tmp_path / "out") == 1
    assert cause in capsys.readouterr().err
    assert os.listdir(tmp_path) == []


def test_a_bad_picture_is_named_and_skipped(tmp_path, capsys):
    names = (PICTURES / "document.pdf", GOOD, tmp_path / "absent.png", PICTURES / "truncated.jpg", GOOD)
    assert run("encode", *names, "--out", tmp_path / "sent") == 1
    absent, document, truncated = capsys.readouterr().err.splitlines()
    assert ("absent.png" in absent, "document.pdf: PDF is not" in document, "truncated.jpg" in truncated) == (True,) * 3
    assert (tmp_path / "sent").read_bytes() == 2 * b"".join(to_packets(load_picture(GOOD)))


def test_with_only_bad_pictures_nothing_is_replaced(tmp_path):
    (tmp_path / "sent").write_text("old")
    assert run("encode", PICTURES / "document.pdf", PICTURES / "empty.png", "--out", tmp_path / "sent") == 1
    assert (tmp_path / "sent").read_text() == "old"


@pytest.mark.parametrize(
    "words", ["--as-file --planned-loss 2", "--loss 2", "--tile 0", "--field 0", "--as-file --rounds 0", "--rounds 2"]
)
def test_a_bad_flag_is_told_once_and_blames_no_picture(words, tmp_path, capsys):
    assert run("encode", GOOD, GOOD, *words.split(), "--out", tmp_path / "sent") == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert GOOD.name not in line


def test_rounds_send_the_whole_series_again_with_new_repair(camera, tmp_path):
    assert run("encode", camera / "*.jpg", "--as-file", "--round", 1, "--rounds", 3, "--out", tmp_path / "sent") == 0
    rounds = [packets_of(b"a.jpg", b"b.jpg", round_number=number) for number in (1, 2, 3)]
    assert (tmp_path / "sent").read_bytes() == b"".join(rounds)


def test_a_bad_picture_is_told_in_the_first_round_only(tmp_path, capsys):
    assert run("encode", PICTURES / "empty.png", GOOD, "--budget", "9k", "--rounds", 3, "--out", tmp_path / "a") == 1
    assert len(capsys.readouterr().err.splitlines()) == 1


@pytest.fixture
def card(tmp_path):
    """Each file holds its name."""
    for name in ("DCIM/101CANON/a.jpg", "DCIM/100CANON/b.jpg", "DCIM/100CANON/c.raw", "DCIM/z.jpg", ".Trashes/t.jpg"):
        (tmp_path / "card" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "card" / name).write_text(name.split("/")[-1])
    return tmp_path / "card"


@pytest.mark.parametrize("has_loops", [False, pytest.param(True, marks=posix_only)])
@pytest.mark.parametrize(
    ("name", "flags", "files"),
    [
        ("", ["--recursive"], "b.jpg c.raw a.jpg z.jpg"),
        ("D*", ["--recursive"], "b.jpg c.raw a.jpg z.jpg"),
        ("**", [], "b.jpg c.raw a.jpg z.jpg"),
        ("**/*.jpg", [], "b.jpg a.jpg z.jpg"),
        ("D*/**/1*/**/*.jpg", [], "b.jpg a.jpg"),
        ("DCIM", [], "z.jpg"),
    ],
)
def test_folders_within_folders_are_entered_once_each(name, flags, files, has_loops, card, tmp_path):
    (tmp_path / "beside the card.jpg").write_text("private")
    if has_loops:
        for link, target in {"0": "101CANON", "100CANON/up": "..", "out": "../..", "self": "self"}.items():
            (card / "DCIM" / link).symlink_to(target)
    assert run("encode", card / name, *flags, "--as-file", "--out", tmp_path / "sent") == 0
    assert (tmp_path / "sent").read_bytes() == packets_of(*files.encode().split())


@posix_only
def test_a_link_to_another_folder_is_followed(card, camera):
    (card / "more").symlink_to(camera / "older")
    assert Listing(card, recursive=True).files[-1] == card / "more" / "g.jpg"


@pytest.mark.parametrize(("command", "remedy"), [("encode", "give --recursive"), ("decode", "**")])
def test_a_folder_of_folders_is_told_with_the_remedy(command, remedy, card, tmp_path, capsys):
    assert run(command, card, "--out", tmp_path / "out") == 1
    assert re.search(f"only folders; to enter them, .*{re.escape(remedy)}", capsys.readouterr().err)


def test_a_folder_that_cannot_be_read_costs_only_its_own_files(card, tmp_path, monkeypatch, capsys):
    scandir = os.scandir

    def refusing(folder):
        if str(folder).endswith("100CANON"):
            raise PermissionError(errno.EACCES, "Permission denied", folder)
        return scandir(folder)

    monkeypatch.setattr(os, "scandir", refusing)
    assert run("encode", card, "--recursive", "--as-file", "--out", tmp_path / "sent") == 1
    assert (tmp_path / "sent").read_bytes() == packets_of(b"a.jpg", b"z.jpg")
    assert run("decode", card / "**", "--out", tmp_path / "out") == 1
    assert capsys.readouterr().err.count("100CANON': Permission denied") == 2
