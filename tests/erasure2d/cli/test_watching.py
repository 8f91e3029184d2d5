"""Files that change while they are sent or wait, and a folder that is watched."""

import argparse
import os
import signal
import time

import numpy as np
import pytest

from erasure2d import file_packets
from erasure2d.cli.flags.outgoing import add_outgoing_flags
from erasure2d.cli.sending import later_rounds, states
from erasure2d.cli.sending.series import Series
from erasure2d.cli.sending.watched_folder import Watcher

from .calls import contents_of, names_in, receiving, started, wait_until
from .test_console import posix_only

FIRST, SECOND = (np.random.default_rng(seed).bytes(31_428) for seed in (1, 2))


@pytest.fixture
def camera(tmp_path):
    """Each file holds its name."""
    (tmp_path / "camera").mkdir()
    for name in ("b.jpg", "a.jpg", "d.jpg.part"):
        (tmp_path / "camera" / name).write_text(name)
    return tmp_path / "camera"


@pytest.fixture
def after(clock):
    def names_given(watcher, *steps):
        """Looks after each of so many seconds."""
        for seconds in steps:
            clock.now += seconds
            watcher.look()
        return [path.name for path, state in iter(watcher.take, None) if watcher.read(path, state)]

    return names_given


def series_of(*words, watcher=None):
    parser = argparse.ArgumentParser()
    add_outgoing_flags(parser, "file")
    return Series(parser.parse_args([str(word) for word in words]), watcher)


def is_round(picture, content, round_number):
    return list(picture.packets) == list(file_packets(content, round_number=round_number))


def rewrite(path, content, seconds_later=0):
    """In place, as a camera does that sets its files' times itself."""
    before = path.stat()
    time_of_the_system = time.time()
    while time.time() < time_of_the_system + 0.02:  # a tick of the clock that stamps files
        pass
    path.write_bytes(content)
    os.utime(path, ns=(0, before.st_mtime_ns + seconds_later * 10**9))


def test_a_watched_file_is_given_once_it_has_stopped_growing(camera, after):
    watcher = Watcher([camera], settle=2)
    (camera / "empty.jpg").touch()
    assert after(watcher, 0, 1.5) == []
    (camera / "b.jpg").write_text("b.jpg, and more")
    assert after(watcher, 0.6) == ["a.jpg"]
    (camera / "d.jpg.part").rename(camera / "d.jpg")
    assert [after(watcher, seconds) for seconds in (1.5, 0.6, 1.5, 100)] == [[], ["b.jpg"], ["d.jpg"], []]


def test_a_file_of_the_same_size_is_new_by_its_time_alone(camera, after, monkeypatch):
    state = states.State
    monkeypatch.setattr(states, "State", lambda size, modified, *_: state(size, modified, 0, 0))  # as on a shared disk
    watcher = Watcher([camera], settle=2, only_new=True)
    rewrite(camera / "a.jpg", b"A.JPG", seconds_later=10)
    assert after(watcher, 0, 2) == ["a.jpg"]


@pytest.mark.parametrize("how", ["deleted", "replaced", pytest.param("rewritten", marks=posix_only)])
def test_a_new_file_with_an_old_ones_name_size_and_time_is_sent(how, camera, after):
    watcher, path = Watcher([camera], settle=2), camera / "a.jpg"
    assert after(watcher, 0, 2) == ["a.jpg", "b.jpg"]
    if how == "rewritten":
        rewrite(path, b"A.JPG")
    else:
        (camera / "a.tmp").write_bytes(b"A.JPG")
        os.utime(camera / "a.tmp", ns=(0, path.stat().st_mtime_ns))
        path.unlink()
        assert how == "replaced" or after(watcher, 1) == []
        (camera / "a.tmp").rename(path)
    assert after(watcher, 1, 2) == ["a.jpg"]


def test_a_file_that_is_only_touched_is_sent_again_but_not_one_with_new_permissions(camera, after):
    watcher = Watcher([camera], settle=2)
    assert after(watcher, 0, 2) == ["a.jpg", "b.jpg"]
    rewrite(camera / "a.jpg", b"a.jpg", seconds_later=10)
    (camera / "b.jpg").chmod(0o600)
    assert after(watcher, 1, 2) == ["a.jpg"]


def test_deleted_files_are_forgotten(camera, after):
    watcher = Watcher([camera], settle=2)
    for number in range(20):
        (camera / f"{number}.jpg").write_text("new")
        assert f"{number}.jpg" in after(watcher, 1, 2)
        (camera / f"{number}.jpg").unlink()
    after(watcher, 1, 2)
    assert sorted(path.name for path in watcher._files) == ["a.jpg", "b.jpg"]


@pytest.mark.parametrize(("settle", "given", "told"), [(2, 0, 1), (0.5, 20, 0)])
def test_a_file_that_never_settles_is_told_once(settle, given, told, camera, after, capsys):
    watcher, names = Watcher([camera], settle, only_new=True), []
    for second in range(20):
        (camera / "latest.jpg").write_bytes(bytes(1 + second))
        names += after(watcher, 0.25, 0.25, 0.25, 0.25)
        assert second != 6 or capsys.readouterr().err == ""
        assert second != 7 or capsys.readouterr().err.count("--settle") == told
    assert (len(names), capsys.readouterr().err) == (given, "")


def test_a_longer_settling_waits_for_a_writer_that_pauses(camera, after):
    watcher = Watcher([camera / "a.jpg"], settle=10)
    assert (after(watcher, 0, 9.5), after(watcher, 0.5)) == ([], ["a.jpg"])


def test_only_new_passes_over_what_is_there_but_not_what_is_still_being_written(camera, after):
    watcher = Watcher([camera], settle=2, only_new=True)
    (camera / "b.jpg").write_text("b.jpg, and its end")
    (camera / "c.jpg").write_text("new")
    assert after(watcher, 0, 2, 2) == ["b.jpg", "c.jpg"]


@pytest.mark.parametrize(("recursive", "given", "told"), [(False, [], 1), (True, ["a.jpg", "b.jpg"], 0)])
def test_a_card_is_entered_or_else_told_once(recursive, given, told, camera, after, capsys):
    assert after(Watcher([camera.parent], 2, recursive), 0, 2, 2) == given
    assert capsys.readouterr().err.count("give --recursive") == told


def test_a_card_may_go_and_come_back_even_while_its_files_wait(camera, after, clock, capsys):
    watcher = Watcher([camera], settle=2)
    assert after(watcher, 0, 2) == ["a.jpg", "b.jpg"]
    (camera / "waiting.jpg").write_text("waiting")
    for _ in range(2):
        clock.now += 3
        watcher.look()
    away = camera.rename(camera.with_name("out"))
    assert after(watcher, 3, 3, 3) == []
    (away.rename(camera) / "new.jpg").write_text("new")
    assert after(watcher, 3, 3) == ["new.jpg", "waiting.jpg"]
    (line,) = capsys.readouterr().err.splitlines()
    assert "still watched" in line


def test_a_file_that_is_replaced_while_it_waits_keeps_its_place_and_is_told_once(camera, after, clock, capsys):
    watcher = Watcher([camera], settle=2)
    for size in range(1, 9):
        (camera / "a.jpg").write_bytes(bytes(size))
        for _ in range(2):
            clock.now += 2
            watcher.look()
    assert after(watcher) == ["a.jpg", "b.jpg"]
    assert capsys.readouterr().err.count("a.jpg has changed while it waited") == 1
    (camera / "a.jpg").write_text("the next")
    for _ in range(2):
        clock.now += 2
        watcher.look()
    (camera / "a.jpg").write_text("half of the one after")
    assert after(watcher) == []
    assert capsys.readouterr().err.count("a.jpg has changed while it waited") == 1


def test_a_new_file_goes_before_the_later_rounds_of_others(camera, clock):
    series = iter(series_of(camera, "--rounds", 2, watcher=Watcher([camera], settle=2)))
    names = [next(series).name]
    (camera / "new.jpg").write_text("new")
    for _ in range(5):
        clock.now += 5
        names.append(next(series).name.replace(", round 2 of 2", " again"))
    assert names == ["a.jpg", "b.jpg", "new.jpg", "a.jpg again", "b.jpg again", "new.jpg again"]


@pytest.mark.parametrize("is_watched", [False, True])
def test_later_rounds_belong_to_the_content_of_the_first(is_watched, tmp_path, clock, capsys):
    path = tmp_path / "latest.jpg"
    path.write_bytes(FIRST)
    series = iter(series_of(path, "--rounds", 3, watcher=Watcher([path], settle=2) if is_watched else None))
    assert is_round(next(series), FIRST, 0)
    path.write_bytes(SECOND[:22_001])
    assert is_round(next(series), FIRST, 1)
    path.write_bytes(SECOND)
    assert is_round(next(series), FIRST, 2)
    if is_watched:
        assert [is_round(next(series), SECOND, number) for number in range(3)] == [True] * 3
    else:
        assert next(series, None) is None
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("is_watched", [False, True])
def test_a_file_that_is_rewritten_while_it_waits_goes_when_it_is_finished(is_watched, camera, clock, monkeypatch):
    series = iter(series_of(camera, watcher=Watcher([camera], settle=2) if is_watched else None))
    assert next(series).name == "a.jpg"
    (camera / "b.jpg").write_bytes(SECOND[:22_001])

    def sleep(seconds):
        clock.now += seconds
        if (camera / "b.jpg").stat().st_size < len(SECOND):
            (camera / "b.jpg").write_bytes(SECOND)

    monkeypatch.setattr(time, "sleep", sleep)
    assert is_round(next(series), SECOND, 0)


def test_a_file_that_changes_while_it_is_read_is_not_taken(camera, monkeypatch):
    path = camera / "a.jpg"
    state = states.state_of(path)
    assert states.read_in_state(path, state) == b"a.jpg"
    monkeypatch.setattr(states, "check_file_size", lambda _: path.write_bytes(FIRST))  # after the first look
    assert states.read_in_state(path, state) is None


def test_without_watching_a_file_that_keeps_changing_is_skipped(camera, monkeypatch, capsys):
    series = series_of(camera)

    def grow(_):
        (camera / "a.jpg").write_bytes((camera / "a.jpg").read_bytes() + b"more")

    grow(0)
    monkeypatch.setattr(time, "sleep", grow)
    assert ([picture.name for picture in series], series.skipped) == (["b.jpg"], 1)
    assert "a.jpg: the file keeps changing" in capsys.readouterr().err


@pytest.mark.parametrize("when", ["before it is let go", "afterwards", "afterwards, with the same time"])
def test_past_the_bound_a_file_is_read_again_or_else_given_up_aloud(when, camera, monkeypatch, capsys):
    monkeypatch.setattr(later_rounds, "MOST_HELD_BYTES", 40_000)  # one picture
    for name, content in {"a.jpg": FIRST, "b.jpg": SECOND, "c.jpg": FIRST[::-1]}.items():
        (camera / name).write_bytes(content)
    series = series_of(camera, "--rounds", 3)
    pictures = iter(series)
    for _ in range(1 if when.startswith("before") else 3):
        next(pictures)
    rewrite(camera / "a.jpg", SECOND[::-1], seconds_later=0 if when.endswith("time") else 10)
    if when.startswith("before"):
        next(pictures)
        assert series.skipped == 1
        next(pictures)
    (camera / "c.jpg").unlink()
    for number in (1, 2):
        assert is_round(next(pictures), SECOND, number)
        assert is_round(next(pictures), FIRST[::-1], number)
    assert (next(pictures, None), series.skipped) == (None, 1)
    assert "a.jpg is given up after round 1 of 3" in capsys.readouterr().err


def test_tiny_files_count_towards_the_bound_with_more_than_their_bytes(camera, monkeypatch):
    monkeypatch.setattr(later_rounds, "MOST_HELD_BYTES", 4000)  # each fills one packet of 1,200
    series = iter(series_of(camera, "--rounds", 2))
    for name in ("a.jpg", "b.jpg"):
        assert next(series).name == name
        (camera / name).unlink()
    assert [picture.name for picture in series] == ["b.jpg, round 2 of 2"]


def test_a_file_past_the_limit_is_refused_by_its_size_alone(camera, monkeypatch):
    huge = states.State(201 * 2**20, 0, 0, 0)
    monkeypatch.setattr(states, "state_of", lambda _: huge)
    with pytest.raises(ValueError, match="limit of 200 MB"):
        states.read_in_state(camera / "a.jpg", huge)


@posix_only
def test_a_pipe_is_read_once_for_all_its_rounds():
    reading, writing = os.pipe()
    os.write(writing, FIRST[:5000])
    os.close(writing)
    pictures = list(series_of(f"/dev/fd/{reading}", "--rounds", 2))
    os.close(reading)
    assert [is_round(picture, FIRST[:5000], number) for number, picture in enumerate(pictures)] == [True, True]


@pytest.mark.medium
@posix_only
def test_a_camera_that_rewrites_its_file_slowly_delivers_only_finished_pictures(tmp_path):
    folder, out = tmp_path / "card" / "DCIM" / "100CANON", tmp_path / "out"
    folder.mkdir(parents=True)
    (folder / "old.jpg").write_bytes(b"old")
    flags = ("--watch", "--recursive", "--only-new", "--settle", 1.5, "--rounds", 3, "--loss", 0.4, "--rate", "500k")
    with (
        receiving(out) as (_, port),
        started("send", tmp_path / "card", "--to", f"127.0.0.1:{port}", *flags) as sender,
    ):
        assert "Watching" in sender.stdout.readline()
        (folder / "latest.jpg").write_bytes(FIRST)
        assert "Note" in sender.stdout.readline()  # round 1 begins
        with (folder / "latest.jpg").open("wb", buffering=0) as file:
            for start in range(0, len(SECOND), 2000):
                file.write(SECOND[start : start + 2000])
                time.sleep(0.1)
        lines = [sender.stdout.readline() for _ in range(6)]
        wait_until(lambda: sum(".incomplete" not in name for name in names_in(out)) == 2)
        sender.send_signal(signal.SIGINT)
        assert (sender.wait(60), sender.stderr.read()) == (0, "")
    assert sum("round 3 of 3" in line for line in lines) == 2
    assert all("100CANON" in line for line in lines)
    assert contents_of(out) == [FIRST, SECOND]
