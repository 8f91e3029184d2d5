"""The packet list of Wireshark or tshark, as CSV or text. Its Info tells of loss, and its row numbers never do."""

import re

import numpy as np

from channel.traces.counters import gaps, repeat_notes, unwrapped
from channel.traces.hosts import addresses, check_single
from channel.traces.reading import Reading
from channel.traces.trace import Trace

# PT=ITU-T G.711 PCMU, SSRC=0x1A2B3C4D, Seq=4100, Time=656000
_RTP = re.compile(r"(?P<stream>SSRC=0x[0-9A-Fa-f]+), Seq=(?P<number>\d+)")
# Echo (ping) request  id=0x0001, seq=7/1792, ttl=64 (reply in 14)
_ECHO = re.compile(r"Echo \(ping\) (?P<kind>request|reply) +(?P<stream>id=0x[0-9A-Fa-f]+), seq=(?P<number>\d+)")
# A row of tshark's text: "  12   0.240000   192.0.2.7 → 192.0.2.8   UDP 214 ..."
_TSHARK_ROW = re.compile(r"\s*\d+ +[\d.:]+ +\S+ (?:→|->) \S+ +\S+ +\d+ ")

_Packets = list[tuple[int, re.Match[str]]]  # each with the number of its line


def recognises(lines: list[str]) -> bool:
    return any(_RTP.search(line) or _ECHO.search(line) or _TSHARK_ROW.match(line) for line in lines)


def read(lines: list[str]) -> Trace:
    matches = (_RTP.search(line) or _ECHO.search(line) for line in lines)
    packets = [(number, found) for number, found in enumerate(matches, 1) if found]
    if not packets:
        raise ValueError("this packet list shows no sequence numbers: decode the stream as RTP, or export its counter")
    if any("RTP EVENT" in line for line in lines):
        raise ValueError("this packet list has RTP events, whose numbers it hides: export the column rtp.seq")
    check_single((_stream(found) for _, found in packets), "streams")
    _, first_packet = packets[0]
    return _read_rtp(packets) if first_packet.re is _RTP else _read_echoes(packets)


def _stream(packet: re.Match[str]) -> str:
    """Its identifier and its two ends, which a reply has the other way round."""
    ends = addresses(packet.string[: packet.start()])[:2]
    if packet.groupdict().get("kind") == "reply":
        ends.reverse()
    return f"{packet['stream']} {' to '.join(ends)}".strip()


def _read_rtp(packets: _Packets) -> Trace:
    counted = unwrapped([int(found["number"]) for _, found in packets], [line for line, _ in packets])
    lost = gaps(counted, int(counted.min()), int(counted.max()))
    return Trace(lost, reading=Reading("Wireshark's packet list, by RTP's Seq", notes=repeat_notes(counted)))


def _read_echoes(packets: _Packets) -> Trace:
    """A ping is lost unless its reply is listed, or its request points to one."""
    is_answered = [found["kind"] == "reply" or "(reply in " in found.string for _, found in packets]
    if not any(is_answered):
        raise ValueError("this packet list has ping's requests but no reply: all were lost, or replies were left out")
    seen = _echo_numbers(packets)
    lost = gaps(seen[is_answered], int(seen.min()), int(seen.max()))
    unseen = len(lost) - len(np.unique(seen))
    notes = (f"Pings with neither request nor reply in the list count as lost: {unseen:,}.",) if unseen else ()
    return Trace(lost, reading=Reading("Wireshark's packet list, by ping's replies", notes=notes))


def _echo_numbers(packets: _Packets) -> np.ndarray:
    """Each packet's number, counted on past 2^16. Replies lag, so only the requests are checked as a counter."""
    requests = [(line, found) for line, found in packets if found["kind"] == "request"] or packets
    lines = [line for line, _ in requests]
    counted = unwrapped([int(found["number"]) for _, found in requests], lines).tolist()
    request_on_line = dict(zip(lines, counted, strict=True))
    latest_request = counted[0]
    numbers = []
    for line, found in packets:
        latest_request = request_on_line.get(line, latest_request)
        # The shorter way round the 16-bit counter, forward or back.
        distance = (int(found["number"]) - latest_request + 2**15) % 2**16 - 2**15
        numbers.append(latest_request + distance)
    return np.array(numbers)
