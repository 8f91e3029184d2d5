"""Groups, broadcasts and a network that drops, between two hosts in network namespaces that these tests make."""

import contextlib
import shutil
import signal
import subprocess
import time
import uuid

import numpy as np
import pytest

from .calls import contents_of, kept_in, names_in, receiving, started, wait_until

pytestmark = pytest.mark.medium
DATA = np.random.default_rng(0).bytes(20_000)


class Host:
    def __init__(self, number):
        self.name = f"erasure2d-{uuid.uuid4().hex[:8]}"
        self.ipv4, self.ipv6 = f"192.0.2.{number}", f"2001:db8::{number}"
        self.words = ("ip", "netns", "exec", self.name)

    def ip(self, line):
        subprocess.run(["ip", "-n", self.name, *line.split()], check=True)


def succeeds(*words):
    return shutil.which(words[0]) and subprocess.run(words, capture_output=True).returncode == 0


def plug_in(pair):
    pair[0].ip(f"link add wire type veth peer name wire netns {pair[1].name}")
    for host in pair:
        host.ip(f"address add {host.ipv4}/24 broadcast + dev wire")
        host.ip("link set wire up")


def add_ipv6(pair):
    try:
        for number, host in enumerate(pair, 1):
            host.ip(f"address add {host.ipv6}/64 dev wire nodad")
            host.ip(f"address add fe80::{number}/64 dev wire nodad")
    except subprocess.CalledProcessError:
        pytest.skip("no IPv6 here")


def add_default_routes(pair):
    for host in pair:
        host.ip("route add default dev wire")


@pytest.fixture
def hosts():
    """A sender and a receiver, joined by a cable that each calls `wire`. Neither has a default route."""
    pair = Host(1), Host(2)
    with contextlib.ExitStack() as undo:
        for host in pair:
            if not succeeds("ip", "netns", "add", host.name):
                pytest.skip("cannot make a network namespace")
            undo.callback(subprocess.run, ["ip", "netns", "delete", host.name])
        if not succeeds(*pair[0].words, "true"):
            pytest.skip("cannot enter a network namespace")
        plug_in(pair)
        yield pair


def send(host, *words):
    with started("send", *words, within=host.words) as process:
        assert process.wait(120) == 0, process.stderr.read()


def deliver(hosts, folder, to, listen, sender_flags=(), receiver_flags=(), listeners=1):
    (folder / "file").write_bytes(DATA)
    outs = [folder / f"out{number}" for number in range(listeners)]
    with contextlib.ExitStack() as processes:
        for out in outs:
            processes.enter_context(receiving(out, *receiver_flags, listen=listen, within=hosts[1].words))
        send(hosts[0], folder / "file", "--to", to, *sender_flags)
        wait_until(lambda: all(map(names_in, outs)))
    assert [contents_of(out) for out in outs] == [[DATA]] * listeners


def test_two_listeners_share_a_group(hosts, tmp_path):
    flags = [("--interface", host.ipv4) for host in hosts]
    deliver(hosts, tmp_path, "239.1.2.3:5005", "239.1.2.3:5005", *flags, listeners=2)


@pytest.mark.slow
def test_a_group_goes_by_the_default_route_and_without_one_asks_for_an_interface(hosts, tmp_path):
    with started("receive", "--listen", "239.1.2.3:5005", "--out", tmp_path, within=hosts[1].words) as receiver:
        assert (receiver.wait(120), "--interface" in receiver.stderr.read()) == (1, True)
    add_default_routes(hosts)
    deliver(hosts, tmp_path, "239.1.2.3:5005", "239.1.2.3:5005")


@pytest.mark.slow
@pytest.mark.parametrize("group", ["[ff02::1234]:5005", "[ff15::1234]:5005"])
def test_a_group_of_ipv6(group, hosts, tmp_path):
    add_ipv6(hosts)
    deliver(hosts, tmp_path, group, group, ("--interface", hosts[0].ipv6), ("--interface", "wire"))


@pytest.mark.slow
@pytest.mark.parametrize("to", ["192.0.2.255", "255.255.255.255"])
def test_a_broadcast_crosses_a_cable_on_which_arp_gets_no_answer(to, hosts, tmp_path):
    hosts[1].ip("link set wire arp off")
    flags = ("--interface", hosts[0].ipv4) if to.startswith("255") else ()
    deliver(hosts, tmp_path, f"{to}:5005", "0.0.0.0:5005", flags)


@pytest.mark.parametrize(
    ("place", "interfaces", "prepare"),
    [
        ("239.1.2.3:5005", ("192.0.2.1", "192.0.2.2"), lambda _: None),
        pytest.param("239.1.2.3:5005", None, add_default_routes, marks=pytest.mark.slow),
        pytest.param("[ff15::1234]:5005", ("2001:db8::1", "wire"), add_ipv6, marks=pytest.mark.slow),
        pytest.param("[ff02::1234%wire]:5005", None, add_ipv6, marks=pytest.mark.slow),
        pytest.param("[fe80::2%wire]:5005", None, add_ipv6, marks=pytest.mark.slow),
    ],
)
def test_both_ends_find_an_interface_that_is_made_anew(place, interfaces, prepare, hosts, tmp_path):
    camera, out = tmp_path / "camera", tmp_path / "out"
    camera.mkdir()
    prepare(hosts)
    ours, theirs = [("--interface", word) for word in interfaces] if interfaces else ((), ())
    with (
        started("receive", "--listen", place, "--out", out, *theirs, within=hosts[1].words) as receiver,
        started("send", camera, "--to", place, "--watch", "--settle", 0.1, *ours, within=hosts[0].words) as sender,
    ):
        assert ("Listening" in receiver.stdout.readline(), "Watching" in sender.stdout.readline()) == (True, True)
        for number in (1, 2):
            hosts[0].ip("link delete wire")
            assert "is gone" in receiver.stderr.readline()
            plug_in(hosts)
            prepare(hosts)
            assert "is back" in receiver.stderr.readline()
            time.sleep(1)  # in which the system notices the carrier
            (camera / f"{number}.jpg").write_bytes(DATA[number:])
            assert "bit for bit" in receiver.stdout.readline()
    assert contents_of(out) == [DATA[1:], DATA[2:]]


@pytest.mark.slow
def test_a_cameras_folder_arrives_whole_through_a_network_that_drops_and_a_receiver_that_is_killed(hosts, tmp_path):
    camera, out = tmp_path / "camera", tmp_path / "out"
    camera.mkdir()
    photographs = [np.random.default_rng(seed).bytes(size) for seed, size in enumerate((20_000, 700_000, 20_000))]
    (camera / "1.jpg").write_bytes(photographs[0])
    (camera / "2.jpg").write_bytes(photographs[1])  # 9 seconds a round
    place = {"listen": "192.0.2.2:5005", "within": hosts[1].words}
    words = ("send", camera, "--to", place["listen"], "--watch", "--rounds", 3, "--rate", "800k")
    with receiving(out, **place) as (first, _), started(*words, within=hosts[0].words) as sender:
        wait_until(lambda: names_in(out))
        hosts[0].ip("link set wire down")
        time.sleep(0.2)
        hosts[0].ip("link set wire up")
        (camera / "3.jpg").write_bytes(photographs[2])
        wait_until(lambda: kept_in(out))
        first.kill()
        first.wait()
        with receiving(out, **place) as (second, _):
            wait_until(lambda: sum(".incomplete" not in name for name in names_in(out)) == 3)
            for process in (second, sender):
                process.send_signal(signal.SIGTERM)
                assert process.wait(60) == 0
            assert "with those that were kept" in second.stdout.read()
        assert "could not be sent, and count as lost" in sender.stdout.read()
    assert (contents_of(out), kept_in(out)) == (photographs, [])
    assert [name[:6] for name in names_in(out)] == ["000001", "000002", "000003"]
