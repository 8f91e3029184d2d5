"""Traces, as people save them."""

import json

import numpy as np
import pytest

from channel import RowBurst, Trace, load_trace
from tests.reference import DATA

from .trace_files import read

TRACES = DATA / "traces"
EXPECTED = json.loads((TRACES / "expected.json").read_text())


def test_a_trace_follows_the_sending_order_and_repeats():
    sent = np.random.default_rng(0).random((5, 6, 2)) < 0.7
    lost = np.random.default_rng(1).random(7) < 0.4
    mask = Trace(lost, 10**30 + 3).mask(sent.shape, 5, sent=sent)
    assert mask[sent].tolist() == [lost[(10**30 + 3 + i) % 7] for i in range(sent.sum())]
    assert not mask[~sent].any()
    assert np.array_equal((Trace(lost) | RowBurst(0, 1)).mask((3, 7, 1))[..., 0], [[True] * 7, lost, lost])
    assert len({Trace(lost), Trace(lost.astype(int)), Trace(lost, 1), Trace(~lost)}) == 3


@pytest.mark.parametrize("lost", [[], [[0, 1]], [0, 2], "0101", [0.5]])
def test_bad_flags(lost):
    with pytest.raises(ValueError, match="row of booleans"):
        Trace(lost)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_expected_answers_in_any_encoding(name):
    assert "".join(str(int(flag)) for flag in load_trace(TRACES / name).lost) == EXPECTED[name]
    text = (TRACES / name).read_text("utf-16" if "utf16" in name else "utf-8")
    title = "# Mesure à Besançon" if name == "flags.txt" else "Mesure à Besançon"
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"):
        for newline in ("\n", "\r\n", "\r"):
            assert read(f"{title}\n\n{text}\n".replace("\n", newline).encode(encoding)) == EXPECTED[name]


def reply(number):
    return f"64 bytes from 192.0.2.7: icmp_seq={number} ttl=57 time=1.2 ms\n"


LINUX, MAC = "PING a (192.0.2.7) 56(84) bytes of data.\n", "PING a (192.0.2.7): 56 data bytes\n"
WINDOWS = {
    "german": (
        "C:\\>ping -n 3 a\n\nPing wird ausgeführt für a [192.0.2.7] mit 32 Bytes Daten:\nZeitüberschreitung der Anforderung.\n"
        "Antwort von 192.0.2.7: Bytes=32 Zeit=14ms TTL=57\nAllgemeiner Fehler.\n\nPing-Statistik für 192.0.2.7:\n"
        "    Pakete: Gesendet = 3, Empfangen = 1, Verloren = 2\n    (66% Verlust),\nCa. Zeitangaben in Millisek.:\n"
        "    Minimum = 14ms, Maximum = 14ms, Mittelwert = 14ms\nSTRG-C\n^C\nC:\\>"
    ).encode("cp850"),
    "russian": (
        "Обмен пакетами с 192.0.2.7 по с 32 байтами данных:\nПревышен интервал ожидания для запроса.\n"
        "Ответ от 192.0.2.7: число байт=32 время=14мс TTL=57\nОтвет от 192.0.2.1: Заданный узел недоступен.\n"
    ).encode("cp866"),
    "japanese": (
        "192.0.2.7 に ping を送信しています 32 バイトのデータ:\n要求がタイムアウトしました。\n"
        "192.0.2.7 からの応答: バイト数 =32 時間 =14ms TTL=57\n要求がタイムアウトしました。\n\n192.0.2.7 の ping 統計:\n"
        "    パケット数: 送信 = 3、受信 = 1、損失 = 2 (66% の損失)、\n"
    ).encode("cp932"),
    "IPv6": "Pinging fe80::1%12 with 32 bytes of data:\nRequest timed out.\nReply from fe80::1%12: time<1ms \nGeneral failure.",
    "stamped": "1/2/2026 9:00:00 AM - \n1/2/2026 9:00:01 AM - Request timed out.\n"
    "1/2/2026 9:00:02 AM - Reply from 192.0.2.7: bytes=32 time=1ms TTL=57\n1/2/2026 9:00:03 AM - Reply from 192.0.2.1: TTL expired in transit.",
}


@pytest.mark.parametrize("content", WINDOWS.values(), ids=WINDOWS)
def test_windows_ping(content):
    assert read(content) == "101"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (LINUX + reply(3), "110"),
        (MAC + reply(3), "1110"),
        ("PING ::1(::1) 56 data bytes\n" + reply(2), "10"),
        (MAC + "64 bytes from 192.0.2.7: seq=1 ttl=57 time=1.2 ms", "10"),
        (LINUX + "no answer yet for icmp_seq=1\n" + reply(2) + reply(1) + reply(2)[:-1] + " (DUP!)", "00"),
        (LINUX + "From 192.0.2.1 icmp_seq=1 Time to live exceeded\n" + reply(2), "10"),
        (LINUX + "\n3 packets transmitted, 0 received, 100% packet loss, time 2ms", "111"),
        (reply(2) + "4 packets transmitted, 1 received, +1 errors, 75% packet loss", "1011"),
        (reply(900) + reply(902) + "902 packets transmitted, 800 received, 11% packet loss", "010"),
        (LINUX + reply(2) + LINUX + reply(1) + reply(3), "10010"),
        (LINUX + reply(1) + reply(40_000) + reply(2), "0" + "1" * 39_998 + "0" + "1" * 25_537 + "0"),
        ("0, 1,1\n", "011"),
        ("[0 1 1\n 0 0]", "01100"),
        ("0101 1\n0011\n# a comment\n", "010110011"),
        ("0.000e+00\n1.000e+00", "01"),
        ("n;lost\n7;TRUE\n8;FALSE", "10"),
        (",seq,lost\n0,5,0\n1,6,1", "01"),
        ("time\tseq\n0.5\t65535\n0.7\t1\n0.9\t\n", "010"),
        ("4294967295 1 2", "0100"),
        ("Status\nOK\ntimeout\nOK", "010"),
        ("lost\n0,1,0\n1,1,0", "010110"),
        ("# time,seq\n1,5\n\n,\n2,7", "010"),
        ('"No.","Source","Seq"\n"1","a b","65,530"\n"2","a b","65,532"', "010"),
        ("seq\n10\n11", "00"),
        ("time,seq\n#N/A,5\n#DIV/0!,6\n0.3,8", "0010"),
        ("1\n2\n65534", "01100"),
    ],
    ids=lambda value: value[-24:],
)
def test_forms(content, expected):
    assert read(content) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "empty"),
        ("seq\n" + "1\n2\n" * 9, "repeat too often"),
        ("some words", "no numbers"),
        ("lost\n", "no numbers"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not text"),
        (b"\xd4\xc3\xb2\xa1\2\0\4\0" + bytes(8) + b"\0\0\4\0\1\0\0\0", "packet capture"),
        ("1,500\n2,502\n3,503", "one of '1', '2'"),
        ("frame,id\n1,500\n2,502", "one of 'frame', 'id'"),
        ("received\n1\n0", "1 means lost"),
        ("# received\n1\n0", "1 means lost"),
        ("time,seq\n0,5,7\n0,6,9", "more cells"),
        ("title\n\nseq\n5\n\n6\nx", "line 7 holds no"),
        ("0\n1\n0\n0\n2\n1\n0\n0", "no flags"),
        ("5\n6\nseven", "line 3 holds no whole number"),
        ("seq;x\n65.530;1\n65.531;1", "decimal"),
        ("20000\n20001\n5\n6", "line 3 the number jumps from 20001 to 5"),
        ("\n".join(str(number % 256) for number in range(600)), "line 257 the number jumps from 255 to 0"),
        ("70000\n40070000\n80070000", "limit"),
        (LINUX + "5 packets transmitted, 4 received, 20% packet loss", "only its summary"),
        (LINUX + reply(1) + "5 packets transmitted, 4 received, 20% packet loss", "lines are missing"),
        (LINUX, "no packet"),
        (WINDOWS["german"].replace(b"Gesendet = 3", b"Gesendet = 9"), "counts 9 packets"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_unreadable_or_ambiguous_says_why(content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


@pytest.mark.slow
def test_a_day_of_pings():
    day = LINUX + "".join(reply(number % 65536) for number in range(1, 86_401) if number % 10 != 3)
    assert read(day.encode("utf-16")) == "0010000000" * 8640


def test_a_file_that_is_too_large_or_absent(tmp_path):
    with open(tmp_path / "large.txt", "wb") as file:
        file.truncate(101 * 2**20)
    with pytest.raises(ValueError, match="limit of 100 MB"):
        load_trace(tmp_path / "large.txt")
    with pytest.raises(ValueError, match="cannot read"):
        load_trace(tmp_path / "absent.txt")
