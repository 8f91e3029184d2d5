"""The packet list of Wireshark or tshark, as CSV or text. Its Info tells of loss, and its row numbers never do."""

import re

import numpy as np

from channel.traces.counters import gaps, sequence_trace, unwrapped
from channel.traces.hosts import addresses, check_single
from channel.traces.reading import Reading
from channel.traces.trace import Trace

# PT=ITU-T G.711 PCMU, SSRC=0x1A2B3C4D, Seq=4100, Time=656000
_RTP = re.compile(r"(?P<stream>SSRC=0x[0-9A-Fa-f]+), Seq=(?P<number>\d{1,18})")
# Echo (ping) request  id=0x0001, seq=7/1792, ttl=64 (reply in 14)
_ECHO = re.compile(r"Echo \(ping\) (?P<kind>request|reply) +(?P<stream>id=0x[0-9A-Fa-f]+), seq=(?P<number>\d{1,18})")
# A row of tshark's text: "  12   0.240000   192.0.2.7 → 192.0.2.8   UDP 214 ..."
_ROW = r"^ *\d+ +[\d.:]+ +\S+ (?:→|->) \S+ +\S+ +\d+ "
MARK = re.compile(rf"SSRC=0x\w+, Seq=\d|Echo \(ping\) re|{_ROW}", re.MULTILINE)


def read(lines: list[str]) -> Trace:
    matches = (_RTP.search(line) or _ECHO.search(line) for line in lines)
    packets = {number: found for number, found in enumerate(matches, 1) if found}
    if not packets:
        raise ValueError("this packet list shows no sequence numbers: decode the stream as RTP, or export its counter")
    if any("RTP EVENT" in line for line in lines):
        raise ValueError("this packet list has RTP events, whose numbers it hides: export the column rtp.seq")
    check_single(map(_stream, packets.values()), "streams")
    places, numbers = np.array([*packets]), np.array([int(found["number"]) for found in packets.values()])
    if packets[places[0]].re is _RTP:
        return sequence_trace(unwrapped(numbers, places.item), "Wireshark's packet list, by RTP's Seq")
    # A ping is lost unless its reply is listed, or its request points to one.
    is_reply = np.array([found["kind"] == "reply" for found in packets.values()])
    is_answered = is_reply | np.array(["(reply in " in found.string for found in packets.values()])
    if not is_answered.any():
        raise ValueError("this packet list has ping's requests but no reply: all were lost, or replies were left out")
    # Replies lag, so only the requests are checked as a counter. Each number lies near the latest request's.
    is_counted = ~is_reply | is_reply.all()
    latest = unwrapped(numbers[is_counted], places[is_counted].item)[np.maximum(np.cumsum(is_counted) - 1, 0)]
    seen = latest + (numbers - latest + 2**15) % 2**16 - 2**15
    lost = gaps(seen[is_answered], int(seen.min()), int(seen.max()))
    unseen = len(lost) - len(np.unique(seen))
    notes = (f"Pings with neither request nor reply in the list count as lost: {unseen:,}.",) if unseen else ()
    return Trace(lost, reading=Reading("Wireshark's packet list, by ping's replies", notes=notes))


def _stream(packet: re.Match[str]) -> str:
    """Name a packet's stream by its identifier and its two ends, which a reply has the other way round."""
    ends = addresses(packet.string[: packet.start()])[:2]
    return f"{packet['stream']} {' to '.join(ends[::-1] if ') reply' in packet[0] else ends)}".strip()
