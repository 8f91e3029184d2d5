"""Folders and wildcards as a series, bad pictures in it, rounds, and a folder that is watched."""

import argparse
import os

import pytest

from erasure2d import file_packets, load_picture, to_packets
from erasure2d.cli.flags.outgoing import add_outgoing_flags
from erasure2d.cli.sending.series import Series
from erasure2d.cli.sending.watched_folder import Watcher
from tests.reference import PICTURES

from .calls import contents_of, run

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


def test_a_watched_file_is_given_once_it_has_stopped_growing(camera, clock):
    watcher = Watcher([camera])

    def after(seconds):
        clock.now += seconds
        return [path.name for path in watcher.new_files()]

    (camera / "empty.jpg").touch()
    assert after(0) == after(1.5) == []
    (camera / "b.jpg").write_text("b.jpg, and more")
    assert after(0.6) == ["a.jpg", "c.txt"]
    (camera / "d.jpg.part").rename(camera / "d.jpg")
    assert (after(1.5), after(0.6), after(1.5), after(100)) == ([], ["b.jpg"], ["d.jpg"], [])
    (camera / "a.jpg").write_text("the camera's next picture")
    assert (after(1), after(2)) == ([], ["a.jpg"])


def test_a_watched_folder_may_go_and_come_back(camera, clock, capsys):
    watcher, given = Watcher([camera]), []
    for step in range(9):
        clock.now += 3
        given += watcher.new_files()
        if step == 2:
            camera.rename(camera.with_name("out"))
        if step == 5:
            (camera.with_name("out").rename(camera) / "new.jpg").write_text("new")
    assert [path.name for path in given] == ["a.jpg", "b.jpg", "c.txt", "new.jpg"]
    assert capsys.readouterr().err.count("still watched") == 1


def test_a_new_file_goes_before_the_later_rounds_of_others(camera, clock):
    parser = argparse.ArgumentParser()
    add_outgoing_flags(parser, "file")
    series = iter(Series(parser.parse_args([str(camera / "*.jpg"), "--rounds", "2"]), watch=True))
    names = [next(series).name]
    (camera / "new.jpg").write_text("new")
    for _ in range(5):
        clock.now += 5
        names.append(next(series).name.replace(", round 2 of 2", " again"))
    assert names == ["a.jpg", "b.jpg", "new.jpg", "a.jpg again", "b.jpg again", "new.jpg again"]
