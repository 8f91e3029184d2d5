"""The output of ping in its languages, of its relatives, and of Wireshark."""

import pytest

from .trace_files import load, read

# The words of iputils: a reply's end, the mark of a damaged one, and the summary of 4 sent and 1 received.
LANGUAGES = {
    "cs": ("pořadí={} TTL=57 čas=1.2 ms", "(CHYBNÝ KONTROLNÍ SOUČET!)", "4 paketů odesláno, 1 přijato, 75% ztráta paketů"),
    "fr": ("icmp_seq={} ttl=57 temps=1,2\xa0ms", "(MAUVAISE SOMME DE CONTRÔLE !)", "4\xa0paquets transmis, 1 reçus, 75,0\xa0% paquets perdus"),
    "ka": ("icmp_seq ={} ttl =57 დრო=1.2 მწმ", "(ცუდი საკონტროლო ჯამი!)", "გადაცემულია 4 პაკეტი, მიღებულია 1, 75% პაკეტი დაიკარგა"),
    "tr": ("icmp_seq={} ttl=57 zaman=1.2 ms", "(YANLIŞ SAĞLAMA TOPLAMI!)", "4 paket iletildi, 1 alındı, +1 bozuk, %75 paket kaybı"),
    "uk": ("icmp_seq={} ttl=57 час=1.2 мс", "(ПОМИЛКОВА КОНТРОЛЬНА СУМА!)", "Надіслано 4 пакетів, отримано 1, втрачено 75% пакетів"),
    "zh": ("icmp_seq={} ttl=57 时间=1.2 毫秒", "(CHECKSUM 错误)", "已发送 4 个包， 已接收 1 个包, 75% 包丢失"),
}  # fmt: skip
LINUX = "PING a (192.0.2.7) 56(84) bytes of data.\n"
KOREAN = (
    "Ping 192.0.2.7 32바이트 데이터 사용:\n요청 시간이 만료되었습니다.\n192.0.2.7의 응답: 바이트=32 시간<1ms TTL=64\n"
    "192.0.2.1의 응답: 대상 호스트에 연결할 수 없습니다.\n\n192.0.2.7에 대한 Ping 통계:\n"
    "    패킷: 보냄 = 3, 받음 = 2, 손실 = 1 (33% 손실),\n왕복 시간(밀리초):\n    최소 = 0ms, 최대 = 0ms, 평균 = 0ms\n"
)
FPING = "a : [0], 64 bytes, 1.2 ms (1.2 avg, 0% loss)\na : [2], 64 bytes, 1.2 ms (1.2 avg, 33% loss)\n"
POWERSHELL = "   Destination: a\nPing Source Address Latency BufferSize Status\n   1 box 192.0.2.7 14 32 Success\n"


def replies(*numbers):
    return "".join(f"64 bytes from 192.0.2.7: icmp_seq={number} ttl=57 time=1.2 ms\n" for number in numbers)


def packet_list(*infos):
    """Filtered, so that its row numbers have gaps."""
    rows = ['"No.","Time","Source","Destination","Protocol","Length","Info"']
    for index, info in enumerate(infos):
        ends = '"192.0.2.8","192.0.2.7"' if ") reply" in info else '"192.0.2.7","192.0.2.8"'
        rows.append(f'"{1 + index + index // 3}","0.{index}1",{ends},"X","98","{info}"')
    return "\n".join(rows)


def echo(kind, number, remark=""):
    return f"Echo (ping) {kind:8} id=0x0001, seq={number}/256, ttl=64 {remark}"


def rtp(number, stream="1A"):
    return f"PT=ITU-T G.711 PCMU, SSRC=0x{stream}, Seq={number}, Time=160"


@pytest.mark.parametrize("language", LANGUAGES)
def test_translated_ping_is_checked_against_its_summary(language):
    reply, damaged, summary = LANGUAGES[language]
    lines = f"{LINUX}64 bytes from 192.0.2.7: {reply.format(2)}\n64 bytes from 192.0.2.7: {reply.format(3)}"
    assert read(f"{lines} {damaged}\n{summary}") == "1011"
    with pytest.raises(ValueError, match="counts 1 replies, not 2"):
        read(f"{lines}\n{summary}")


@pytest.mark.parametrize("encoding", ["cp949", "utf-8", "utf-16"])
def test_korean_windows(encoding):
    content = ("측정 기록\n" + KOREAN * 2).encode(encoding)
    assert read(content) == "101101"
    assert "2 runs follow each other. Errors such as 'unreachable' count as lost" in load(content).describe()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (LINUX + "From 2001:db8::1 icmp_seq=1 Packet too big: mtu=1280\n" + replies(2), "10"),
        (replies(0) + "2 packets transmitted, 1 packets received, 1 duplicates, 50% packet loss", "01"),
        (2 * (replies(2) + "3 packets transmitted, 1 received, 66% packet loss\n"), "101101"),
        ("time,message\n9:00,Reply from 192.0.2.7: bytes=32 time=1ms TTL=57\n9:01,Request timed out.", "01"),
        ((LINUX + replies(2) + "3 packets transmitted, 1 received, 66% loss").replace(" ", "\xa0"), "101"),
        (FPING + "a : xmt/rcv/%loss = 4/2/50%, min/avg/max = 1.2/1.2/1.2", "0101"),
        (2 * (POWERSHELL + "   2 box * * * DestinationHost…\n"), "0101"),
        (packet_list(echo("request", 65535), echo("request", 0), echo("reply", 65535), echo("request", 1)), "011"),
        (packet_list(echo("request", 1, "(reply in 2)"), echo("request", 2, "(no response found!)")), "01"),
        (packet_list(*["Who has 192.0.2.1?"] * 400, rtp(7), rtp(9)), "010"),
        ("n,status\n1,OK\n2,Request timed out.\n3,Failure", "011"),
        (packet_list(echo("reply", 1), "Who has 192.0.2.1?", echo("reply", 3)), "010"),
        (f"1 0.0 192.0.2.7 → 192.0.2.8 RTP 214 {rtp(7)}\n2 0.1 192.0.2.7 → 192.0.2.8 RTP 214 {rtp(9)}", "010"),
    ],
    ids=lambda value: value[-24:],
)
def test_logs(content, expected):
    assert read(content) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LINUX + replies(1, 9) + "4 packets transmitted, 2 received, 50% packet loss", "lines span 9"),
        (LINUX + LINUX + replies(1, 1, 2, 3, 3), "two runs of ping"),
        (replies(3999, 4000, 1, 2), "jumps from 4000 to 1"),
        (LINUX + replies(1) + LINUX.replace(" a ", " b ") + replies(1), "2 hosts"),
        (LINUX + ".\b \b..\n9 packets transmitted, 7 received, 22% packet loss, time 9ms", "ping -f"),
        (KOREAN.replace("받음 = 2", "받음 = 3"), "counts 3 replies"),
        (KOREAN.replace("받음 = 2", "받음 = 0"), "counts 0 replies"),
        (KOREAN + KOREAN.replace("2.7", "2.9"), "2 hosts"),
        (FPING + FPING.replace("a :", "b :"), "2 hosts"),
        (FPING + "a : xmt/rcv/%loss = 4/3/25%", "lines are missing"),
        (POWERSHELL + POWERSHELL.replace(": a", ": b"), "2 hosts"),
        (POWERSHELL + "   3 box 192.0.2.7 14 32 Success", "rows are missing"),
        ("Source Destination IPV4Address IPV6Address Bytes Time(ms)\nbox a 192.0.2.7 32 14", "PowerShell 5"),
        ("[ ID] Interval  Transfer  Bitrate\n[  5] 0.00-1.00 sec 1 MBytes 8 Mbits/sec", "iperf3"),
        ("Mtr_Version,Start_Time,Status,Host,Hop\nMTR.0.95,1,OK,a,1", "mtr"),
        (packet_list(rtp(7), "RTP EVENT", rtp(9)), "RTP events"),
        (packet_list(rtp(7), rtp(8, "2B")), "2 streams"),
        (packet_list(echo("request", 1), echo("request", 2)), "no reply"),
        (packet_list(*["5004 > 5004 Len=172"] * 2), "row numbers"),
        (packet_list(*["5004 > 5004 Len=172"] * 9), "row numbers"),
        ("1 0.0 192.0.2.7 → 192.0.2.8 UDP 214 Len=172", "no sequence numbers"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


def test_wiresharks_row_numbers_are_refused_even_by_name():
    assert read(packet_list(rtp(7), rtp(9)), "Info") == "010"
    for column in ("No.", 1):
        with pytest.raises(ValueError, match="numbers the rows"):
            read(packet_list(rtp(7), rtp(9)), column)


def test_what_could_not_be_checked_is_said():
    assert "Without a summary" in load(LINUX + replies(1)).describe()
    assert "only the end" in load(replies(9) + "9 packets transmitted, 8 received, 11% packet loss").describe()
