"""Which column of a table is read, and which numbers are taken for one counter."""

import json

import numpy as np
import pytest

from channel import ColumnError, Trace
from tests.reference import DATA

from .trace_files import load, read

MISREAD = DATA / "misread" / "traces"
EXPECTED = json.loads((MISREAD / "expected.json").read_text())
REFUSED = {
    "counter_starts_again.csv": "jumps from 501 to 0",
    "counter_of_8_bits.csv": "jumps from 255 to 0",
    "two_devices.csv": "2 streams in column 'devEui'",
    "mtr_report.txt": "report of mtr",
    "ping_two_hosts.txt": "2 hosts",
    "mtr_raw.txt": "raw output of mtr",
    "row_of_totals.csv": "row of totals",
    "range_test.csv": "one of .*'payload'",
    "true_and_false.txt": "True may mean a reply",
    "tshark_requests_and_replies.txt": "requests and replies",
}


@pytest.mark.parametrize("name", EXPECTED)
def test_files_that_are_easy_to_misread(name):
    content = (MISREAD / name).read_bytes()
    if name in REFUSED:
        assert "lost" not in EXPECTED[name] or EXPECTED[name]["may_refuse"]
        with pytest.raises(ValueError, match=REFUSED[name]):
            read(content)
    else:
        assert read(content) == EXPECTED[name]["lost"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("time,Sequence number\n10,7\n20,8\n30,10\n40,11", "00100"),
        ("id\n7\n8\n10", "0010"),
        ("seq,rtt,status\n1,14,OK\n2,,Request timed out\n3,15,OK", "010"),
        ("seq,Is_Lost\n1,0\n2,1", "01"),
        ("seq,snr\n1,7\n3,\n4,5", "0100"),
        ("device,gateway,fCnt,rssi\nab,g1,5,-70\nab,g2,5,-80\nab,g1,7,-70", "010"),
        ('time,note,seq\n0.1,"two\nlines",1\n0.2,a,3', "010"),
        ("seq\n1\xa0000\n1\xa0002", "010"),
        ("1 2 3 4", "0000"),
        ("3 1 2 4 6", "000010"),
        ("1 2 5 3 4 4 7", "0000010"),
    ],
)
def test_an_evident_column_is_read(content, expected):
    assert read(content) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("time,id\n10,7\n20,8\n30,10", "no column is called"),
        ("time,subsequent\n1,7\n2,9", "no column is called"),
        ("time,not_lost\n0.1,0\n0.2,1", "no column is called"),
        ("seq,rtt\n1,14\n2,\n3,15", "what was sent"),
        ("seq,passed\n1,1\n2,0\n3,1", "what was sent"),
        ("seq,rtt\n1,14\n2,timeout\n4,15", "'rtt' may tell of loss"),
        ("seq,lost\n1,0\n2,1\n5,0", "'seq' may tell of loss"),
        ("seq,status\n1,OK\n3,OK", "'seq' may tell of loss"),
        ("seq,received\n1,0\n2,1", "1 means lost"),
        ("lost,dropped\n1,0\n0,1", "could each be"),
        ("n,lost\n1,0\n2,\n3,1", "line 3 does not say"),
    ],
)
def test_a_table_in_doubt_lists_its_columns(content, cause):
    with pytest.raises(ColumnError, match=cause) as refusal:
        read(content)
    assert refusal.value.columns == tuple(content.splitlines()[0].split(","))
    assert all(repr(name) in str(refusal.value) for name in refusal.value.columns)


@pytest.mark.parametrize("name", ["not_lost", "passed", "no loss", "flag", "lossless"])
def test_flags_under_another_name_are_refused_even_if_it_is_given(name):
    for content, column in ((f"{name}\n1\n1\n0\n1\n1", None), (f"n,{name}\n1,1\n2,0", name)):
        with pytest.raises(ValueError, match="call them 'lost'"):
            read(content, column)


def test_a_long_table_is_read_across_its_chunks():
    lost = np.arange(300_000) % 7 == 3
    text = "time,seq\n" + "".join(f"0.5,{number % 2**16}\n" for number in np.flatnonzero(~lost))
    assert np.array_equal(load(text).lost, lost)


def test_a_column_is_named_or_numbered():
    table = "frame,id\n1,500\n2,502\n3,502"
    assert read(table, "id") == read(table, "ID") == read(table, 2) == read("1,500\n2,502", "2") == "010"
    assert read((MISREAD / "range_test.csv").read_bytes(), "payload") == EXPECTED["range_test.csv"]["lost"]
    trace = load(table, 2)
    assert trace == Trace([0, 1, 0])
    assert trace.describe() == (
        "Read as sequence numbers, from column 'id': 1 of 3 packets lost. Repeated numbers, left out: 1."
    )
    with pytest.raises(ColumnError, match="column 'x'"):
        read(table, "x")
    with pytest.raises(ValueError, match="name no column"):
        read((DATA / "traces" / "ping_linux.txt").read_bytes(), "seq")
    with pytest.raises(ValueError, match="2 streams"):
        read("src,id\na,1\nb,2\na,4", "id")


@pytest.mark.parametrize(
    "numbers",
    [
        "500 501 0",
        "5 6 7 0 1 2",
        "0 1 2 3 0 2 4 5",
        "14 15 0 1 2",
        "60000 60001 5 6",
        "65000 65001 0 1",
        "10 900 11 901",
        "10 50 11 51 12 52",
        "12 13 20 14 21 15 22",
        "900 10 901 11",
    ],
)
def test_a_counter_that_starts_again_or_is_two(numbers):
    with pytest.raises(ValueError, match="starts again or wraps early, or a second stream"):
        read(f"seq\n{numbers}")


@pytest.mark.parametrize("numbers", ["14 31 16 15 40", "1000 1020 1040 1080"])
def test_bare_measurements_are_no_counter(numbers):
    with pytest.raises(ValueError, match="do not count up"):
        read(numbers)


@pytest.mark.parametrize("jitter", [0, 3, 30])
@pytest.mark.parametrize("seed", range(5))
def test_one_counter_may_wrap_repeat_and_come_out_of_order(jitter, seed):
    random = np.random.default_rng(seed)
    lost = random.random(2000) < 0.3
    lost[[0, -1]] = False
    arrived = np.repeat(np.flatnonzero(~lost), random.choice([1, 2], (~lost).sum(), p=[0.98, 0.02]))
    times = arrived + jitter * random.random(len(arrived))
    times[0] = -1
    numbers = (arrived[np.argsort(times)] + 65_000) % 2**16
    assert np.array_equal(load("seq\n" + "\n".join(map(str, numbers))).lost, lost)


ROWS = "time,seq\n0.1,1\n0.2,2\n0.3,4\n0.4,5\n0.5,6\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ROWS + "Count,6", "row of totals"),
        (ROWS + "Razem,40", "row of totals"),
        (ROWS + ",40", "row of totals"),
        (ROWS + "1.5,18", "row of totals"),
        (ROWS + "Subtotal,9\n0.9,10", "row of totals"),
        ("seq,note\n1,\n2,\n4,\n7,Total:", "row of totals"),
        ("n,lost\n1,0\n2,1\n3,0\nSumme,1", "row of totals"),
        ("rtt (ms)\n14\n15\n17", "no flags"),
        ("missing seq\n7\n8\n12", "those that arrived"),
        ("1 2 4 5 6 18", "row of totals"),
        ("true,false,true", "True may mean"),
        ("flag\nTRUE\nFALSE", "True may mean"),
        ("1 2 2 3 4 5 6 7", "requests and replies"),
        ("icmp.type,icmp.seq\n8,1\n0,1\n8,2\n8,3\n0,3", "requests and replies"),
        ("icmp.seq\n1\n1\n2\n4\n4\n5\n5", "requests and replies"),
        ("h 0 192.0.2.1\r\np 0 83\r\n", "raw output of mtr"),
        ("a.org : 1.2 -\nb.org : - 1.3", "2 hosts"),
        ("a : [1], 64 bytes, 1.2 ms (1.2 avg, 50% loss)\na : 1.2 -", "disagree"),
    ],
)
def test_what_may_mean_something_else_is_refused(content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (ROWS + "Total,", "001000"),
        ("1 2 3 6", "000110"),
        ("device,seq\nmax,1\nmax,3", "010"),
        ("lost\nFalse\nTrue", "01"),
        ("1 1 2 2 4 4", "0010"),
        ("gateway,fCnt\na,1\nb,1\na,2\na,3\nb,3", "000"),
        ("192.0.2.7 : 12.0 104 0.071", "000"),
        ("box : - - -\nbox : 1,20 -", "11101"),
        ("a : [0], 64 bytes, 1.2 ms (1.2 avg, 0% loss)\n\na : 1.20 - -", "011"),
    ],
)
def test_what_only_looks_like_that_is_read(content, expected):
    assert read(content) == expected


def test_a_few_packets_that_are_late_together_are_no_second_stream():
    numbers = [*range(40), *range(43, 55), 40, 41, *range(55, 100)]
    assert np.flatnonzero(load("\n".join(map(str, numbers))).lost).tolist() == [42]
