"""A receiver writes no sea of zeros, shares its folder with no other, and outlasts a sending that is wrong."""

import os
import subprocess
import tracemalloc

import pytest

from erasure2d import file_packets
from erasure2d.cli.outputs.folder_lock import locked
from erasure2d.cli.outputs.picture_folder import PictureFolder
from erasure2d.packets.checksums import sealed
from erasure2d.packets.files import header
from tests.erasure2d.packets.receiving import fed

from .calls import contents_of, decode, kept_in, names_in, receiving, run, started, wait_until
from .test_restarts import DATA, FILE, KINDS, feed, wait


def altered(packets, places):
    """Those at `places` are wrong, and still pass their own checksum."""
    return [
        sealed(packet[:30] + bytes([packet[30] ^ 1]) + packet[31:-4]) if place in places else packet
        for place, packet in enumerate(packets)
    ]


def test_the_first_packets_of_a_huge_file_cost_only_their_own_size(tmp_path):
    huge = header.SourceHeader(1200, header.FILE, 170_000, 7)
    packets = [sealed(huge.to_bytes(place) + DATA[:1180]) for place in range(8)]
    tracemalloc.start()
    status = decode(packets, tmp_path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [path.read_bytes() for path in (tmp_path / "out").iterdir()] == [b"".join(packets)]
    assert status == 0
    assert peak < 50 * 2**20


def test_a_file_is_written_with_its_holes_once_a_tenth_is_known(tmp_path, capsys):
    packets = list(file_packets(DATA[:9990], 120))  # 100 source packets, which go first
    assert decode(packets[:9], tmp_path) == 0
    assert "91 more packets" in capsys.readouterr().out
    assert decode(packets[-5:], tmp_path) == 0  # so a tenth has arrived, but is not known
    assert names_in(tmp_path / "out") == []
    assert decode(packets[9:10], tmp_path) == 0
    assert len(names_in(tmp_path / "out")) == 1
    assert decode(packets[10:100], tmp_path) == 0
    assert contents_of(tmp_path / "out") == [DATA[:9990]]


@pytest.mark.parametrize("command", [("decode", os.devnull), ("receive", "--listen", "127.0.0.1:0", "--idle", 0.1)])
def test_a_second_receiver_is_refused_and_touches_nothing(command, tmp_path, capsys):
    draft = tmp_path / f".{'a' * 32}.part"
    with locked(tmp_path):
        draft.touch()
        for _ in range(2):
            assert run(*command, "--out", tmp_path) == 1
            assert "another receiver" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [draft]


@pytest.mark.medium
def test_a_kill_releases_the_folder(tmp_path):
    out = tmp_path / "out"
    with receiving(out) as (receiver, _):
        assert decode(FILE, tmp_path) == 1
        receiver.kill()
        receiver.wait(60)
    with started("decode", "--out", out, stdin=subprocess.PIPE) as decoder:
        decoder.stdin.buffer.write(b"".join(FILE))
        decoder.stdin.flush()
        wait_until(lambda: names_in(out))
        assert decode(FILE, tmp_path) == 1
        decoder.stdin.close()
        assert decoder.wait(60) == 0
    assert [path.read_bytes() for path in out.iterdir()] == [DATA]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("earlier", [0, 30])
def test_a_failed_checksum_is_named_and_leaves_nothing_to_spoil_the_next_run(kind, earlier, tmp_path, capsys):
    packets = KINDS[kind]
    wrong = altered(packets, range(0, len(packets), 5))
    if earlier:
        assert decode(wrong[:earlier], tmp_path) == 0
    assert decode(wrong[earlier:], tmp_path) == 1
    told = capsys.readouterr()
    assert told.err.count("sender's checksum") == 1
    assert "0 complete and 0 incomplete. Failed the sender's checksum: 1." in told.out
    assert os.listdir(tmp_path / "out") == []
    assert decode(packets, tmp_path) == 0
    assert contents_of(tmp_path / "out") == [fed(packets).content().data]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("out", ["out/", "out/a.png"])
@pytest.mark.parametrize("step", [5, 10**6])
def test_the_next_sending_succeeds_in_the_same_run(kind, out, step, tmp_path, capsys):
    packets = KINDS[kind]
    assert decode([*altered(packets, range(0, len(packets), step)), *packets], tmp_path, out) == 1
    assert capsys.readouterr().err.count("sender's checksum") == 1
    assert [path.read_bytes() for path in (tmp_path / "out").iterdir()] == [fed(packets).content().data]


def test_a_later_round_is_a_next_sending_and_its_packets_are_kept(tmp_path):
    later = list(file_packets(DATA, round_number=1))
    assert decode([*altered(FILE, (3, len(FILE) - 1)), *later[:30]], tmp_path) == 1
    assert kept_in(tmp_path / "out")[0].read_bytes() == b"".join(later[:30])
    assert decode(later[30:], tmp_path) == 0
    assert contents_of(tmp_path / "out") == [DATA]


def test_silence_ends_the_sending_that_failed(tmp_path, clock):
    folder = PictureFolder(tmp_path, None)
    feed(folder, altered(FILE, (8, len(FILE) - 1))[5:])
    wait(folder, clock, 11)
    assert os.listdir(tmp_path) == []
    feed(folder, FILE[:51])  # of which the first five repeat nothing, and none can be spared
    assert contents_of(tmp_path) == [DATA]


@pytest.mark.parametrize("kind", KINDS)
def test_one_file_is_not_written_from_a_sending_that_failed(kind, tmp_path, capsys):
    assert decode(altered(KINDS[kind], range(0, len(KINDS[kind]), 5)), tmp_path, "a.png") == 1
    assert "sender's checksum" in capsys.readouterr().err
    assert not (tmp_path / "a.png").exists()


def test_kept_packets_that_fail_cost_the_next_sending_no_packet(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / f"000001-{fed(FILE).identity}.incomplete.packets").write_bytes(b"".join(altered(FILE, [3])))
    assert decode(FILE[:51], tmp_path) == 1
    assert [path.read_bytes() for path in (tmp_path / "out").iterdir()] == [DATA]


def test_a_file_in_the_folders_place_is_named(tmp_path, capsys):
    assert decode(FILE, tmp_path, "sent/out/") == 1
    assert "sent' is not a folder" in capsys.readouterr().err
