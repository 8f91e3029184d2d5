"""Reports from which it cannot be told which packets a link lost."""

import re

_REPORTS = {
    # HOST: box   Loss%   Snt   Last ...   and the marks of --csv, --json and --xml
    "a report of mtr": re.compile(r'Loss%[\s,;"]+Snt|Mtr_Version|"mtr": ?\{|<MTR |WinMTR'),
    # [ ID] Interval   Transfer   Bitrate   Jitter   Lost/Total Datagrams   and the mark of --json
    "a report of iperf3 or iperf": re.compile(r'\[ ID\](?:\[Role\])? Interval|Lost/Total Datagrams|"test_start":'),
    # Source   Destination   IPV4Address   IPV6Address   Bytes   Time(ms)
    "a table of Test-Connection in Windows PowerShell 5": re.compile(r"IPV4Address\s+IPV6Address\s+Bytes"),
}
# x 0 33000   then another probe, a host, or a reply with its microseconds: p 0 83 33000
_MTR_RAW = re.compile(r"^[xh] \d+ \S+ *[\r\n]+[xhpd] \d+ \S", re.MULTILINE)


def refuse_summaries(text: str) -> None:
    if _MTR_RAW.search(text):
        raise ValueError(
            "this is the raw output of mtr, whose probes go to every router on the way, and not all over one link: "
            "record the link with ping instead"
        )
    for name, mark in _REPORTS.items():
        if mark.search(text):
            raise ValueError(
                f"this is {name}, which does not say which packets were lost: record the link with ping instead"
            )
