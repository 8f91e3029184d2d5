"""A trace is of one link: find the addresses in a line, and refuse a file with several hosts or streams."""

import re
from collections.abc import Iterable

_IPV4 = r"(?<![\d.])\d{1,3}(?:\.\d{1,3}){3}(?!\d)"  # 192.0.2.7
_GROUPS = r"[0-9a-f]{1,4}(?::[0-9a-f]{1,4}){0,7}"  # 2001:db8
# 2001:db8::2   2001:db8:0:1:2:3:4:5   but not the time 10:00:00
_IPV6 = rf"(?<![\w:])(?:(?:{_GROUPS})?::(?:{_GROUPS})?|(?:[0-9a-f]{{1,4}}:){{7}}[0-9a-f]{{1,4}})"
_ADDRESS = re.compile(f"{_IPV4}|{_IPV6}", re.ASCII)


def addresses(text: str) -> list[str]:
    return _ADDRESS.findall(text)


def check_single(names: Iterable[str], what: str) -> None:
    """`what` is a plural, such as "hosts"."""
    distinct = list(dict.fromkeys(names))
    if len(distinct) > 1:
        first, second = distinct[0][:100], distinct[1][:100]
        raise ValueError(f"the file holds {len(distinct):,} {what}, such as {first!r} and {second!r}: keep one")
