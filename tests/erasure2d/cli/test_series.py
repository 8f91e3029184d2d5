"""A series of pictures through encode and decode."""

import errno
import itertools
import os
import re
import signal
import subprocess

import numpy as np
import pytest

from channel import RandomLoss
from erasure2d import file_packets, load_picture, progressive_packets, sample_picture, to_packets
from erasure2d.cli.outputs import picture_folder
from erasure2d.cli.outputs.picture_folder import PictureFolder
from erasure2d.resources import TEST_CHART
from tests.erasure2d.packets.receiving import fed
from tests.reference import PICTURES

from .calls import kept_in, names_in, run, started, wait_until
from .test_console import posix_only

CAT = sample_picture("cat")
FILES = [PICTURES / name for name in ("exif6_portrait.jpg", "grey16.png", "exif8_lossless.webp")]


@pytest.mark.parametrize("form", ["", "--budget 64k --packet-size 100", "--as-file --packet-size 100"])
def test_a_folder_takes_every_picture_in_order_and_none_twice(form, tmp_path, capsys):
    out = tmp_path / "pictures"
    assert run("encode", *FILES, *form.split(), "--loss", 0.1, "--out", tmp_path / "sent") == 0
    assert run("decode", tmp_path / "sent", "--out", f"{out}/") == run("decode", tmp_path / "sent", "--out", out) == 0
    output = capsys.readouterr().out
    assert re.findall(r"Wrote (\d) complete and 0 incomplete.\n", output) == ["3", "0"]
    assert re.findall(r"(\S+): It is being sent again", output) == names_in(out)
    for name, source in zip(names_in(out), FILES, strict=True):
        assert re.fullmatch(r"00000\d-[0-9a-f]{12}" + (source.suffix if "file" in form else ".png"), name)
        assert np.array_equal(load_picture(out / name), load_picture(source))
        assert "file" not in form or (out / name).read_bytes() == source.read_bytes()


def test_what_there_is_of_unfinished_pictures_is_written_and_marked(tmp_path, capsys):
    chart = TEST_CHART.read_bytes()
    parts = [
        list(to_packets(CAT))[:999],
        list(progressive_packets(CAT, 20_000, 256))[:30],
        list(file_packets(chart))[:40],
    ]
    (tmp_path / "sent").write_bytes(next(to_packets(CAT[1:])) + b"".join(b"".join(part) for part in parts))
    assert run("decode", tmp_path / "sent", "--out", f"{tmp_path}/out/") == 0
    assert "0 complete and 3 incomplete. Stray packets, too few for a picture: 1." in capsys.readouterr().out
    raw, budget, file = (tmp_path / "out" / name for name in names_in(tmp_path / "out"))
    assert all(".incomplete." in path.name for path in (raw, budget, file))
    assert np.array_equal(load_picture(raw), fed(parts[0]).restored)
    assert np.array_equal(load_picture(budget), fed(parts[1]).restored)
    written, sent = np.frombuffer(file.read_bytes()[: len(chart)], np.uint8), np.frombuffer(chart, np.uint8)
    assert ((written == sent) | (written == 0)).all()
    assert np.count_nonzero(written) > 0.9 * 40 * 1180


@pytest.mark.parametrize("strays", [1, 7, 100])
def test_one_file_takes_the_first_picture_but_not_strays(strays, tmp_path, capsys):
    packets = [*list(to_packets(CAT[1:]))[-strays:], *to_packets(CAT), *to_packets(CAT[2:])]
    (tmp_path / "sent").write_bytes(b"".join(packets))
    assert run("decode", tmp_path / "sent", "--out", tmp_path / "a.png") == 0
    assert f"4,728 good, 0 damaged, {4728 + strays:,} of another" in capsys.readouterr().out
    assert np.array_equal(load_picture(tmp_path / "a.png"), CAT)


def test_a_picture_is_replaced_only_by_a_better_state_of_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(picture_folder, "_SHARPENING_SECONDS", 0)
    packets, folder, seen = list(progressive_packets(CAT, 20_000, 256)), PictureFolder(tmp_path, None), []

    def feed(some):
        for packet in some:
            folder.feed(packet)
        folder._next_sharpening = 0
        folder.tend()
        (name,) = names_in(tmp_path)
        seen.append((".incomplete" in name, np.abs(load_picture(tmp_path / name).astype(int) - CAT).mean()))

    feed(packets[:20])
    feed(packets[20:45])
    folder.finish()
    (kept,) = kept_in(tmp_path)
    kept.unlink()
    folder = PictureFolder(tmp_path, None)  # which begins it again, with less
    feed(packets[:20])
    feed(packets[20:])
    assert [is_marked for is_marked, _ in seen] == [True, True, True, False]
    assert seen[0][1] > seen[1][1] == seen[2][1] > seen[3][1]


@pytest.mark.medium
@posix_only
@pytest.mark.parametrize(
    ("out", "stop"), [("out/", signal.SIGINT), ("out/", getattr(signal, "SIGHUP", None)), ("out/a.png", signal.SIGINT)]
)
def test_an_open_pipe_is_decoded_as_it_comes(out, stop, tmp_path):
    with started("decode", "--out", f"{tmp_path}/{out}", stdin=subprocess.PIPE) as decoder:
        decoder.stdin.buffer.write(b"".join([*list(to_packets(CAT[1:]))[:100], *to_packets(CAT)]))
        decoder.stdin.flush()
        wait_until(lambda: names_in(tmp_path / "out"))
        assert np.array_equal(load_picture(tmp_path / "out" / names_in(tmp_path / "out")[-1]), CAT)
        decoder.send_signal(stop)
        assert (decoder.wait(60), decoder.stderr.read()) == (128 + stop, "")
    assert [".incomplete" in name for name in names_in(tmp_path / "out")] == (
        [True, False] if out == "out/" else [False]
    )


def test_a_full_disk_is_one_line_and_leaves_no_half_file(tmp_path, capsys, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (tmp_path / "sent").write_bytes(b"".join(file_packets(b"hello")))
    monkeypatch.setattr(os, "fsync", full)
    assert run("decode", tmp_path / "sent", "--out", f"{tmp_path}/out/") == 1
    assert re.fullmatch(r"erasure2d: cannot write '.*\.bin': No space left on device\n", capsys.readouterr().err)
    assert os.listdir(tmp_path / "out") == []


def test_each_picture_has_the_next_seed(tmp_path):
    words = ("--as-file", "--packet-size", 100, "--loss", 0.3, "--seed", 5, "--out", tmp_path / "sent")
    assert run("encode", FILES[1], FILES[1], *words) == 0
    packets = list(file_packets(FILES[1].read_bytes(), 100))
    kept = [~RandomLoss(0.3).mask((len(packets), 1, 1), seed).ravel() for seed in (5, 6)]
    assert (tmp_path / "sent").read_bytes() == b"".join(itertools.compress(packets * 2, np.concatenate(kept)))


def test_a_picture_is_written_and_told_once_it_has_been_silent_for_ten_seconds(tmp_path, clock, capsys):
    packets, folder = list(to_packets(CAT))[:999], PictureFolder(tmp_path, None)
    for packet in packets:
        folder.feed(packet)
    clock.now += 9.4
    folder.tend()
    assert not list(tmp_path.glob("*.png"))
    for _ in range(2):
        clock.now += 0.7
        folder.tend()
    (path,) = tmp_path.glob("*.incomplete.png")
    assert np.array_equal(load_picture(path), fed(packets).restored)
    assert capsys.readouterr().out.count(path.name) == 1
