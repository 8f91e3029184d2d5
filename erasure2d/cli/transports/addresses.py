"""The addresses of UDP: hosts and ports, multicast groups, and this machine's interfaces."""

import argparse
import contextlib
import ipaddress
import re
import socket
from typing import Any, NamedTuple

import psutil

# This matches [::1]:5005, a:5005 and 5005.
_ADDRESS = re.compile(r"(?:(?:\[(?P<bracketed>[^]]+)\]|(?P<plain>[^:]*)):)?(?P<port>\d{1,5})")


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def address(word: str) -> Address:
    """Read HOST:PORT from the command line. A port alone is one on this machine.

    >>> address("[::1]:5005"), address("5005")
    (Address(host='::1', port=5005), Address(host='127.0.0.1', port=5005))
    """
    found = _ADDRESS.fullmatch(word)
    if found is None or int(found["port"]) > 65_535:
        raise argparse.ArgumentTypeError(f"give HOST:PORT, such as 127.0.0.1:5005 or [::1]:5005; got {word!r}")
    return Address(found["bracketed"] or found["plain"] or "127.0.0.1", int(found["port"]))


def resolve(where: Address) -> tuple[socket.AddressFamily, Any]:
    """Look up the family and the socket address. IPv4 is preferred to IPv6, so that both ends agree."""
    try:
        answers = socket.getaddrinfo(where.host, where.port, type=socket.SOCK_DGRAM)
    except (OSError, UnicodeError) as error:
        raise OSError(f"the host {where.host!r} is unknown ({getattr(error, 'strerror', None) or error})") from error
    family, _, _, _, socket_address = min(answers, key=lambda answer: answer[0] != socket.AF_INET)
    return family, socket_address


def is_group(socket_address: Any) -> bool:
    return ipaddress.ip_address(socket_address[0]).is_multicast


def ipv4_interface(word: str) -> str:
    try:
        return str(ipaddress.IPv4Address(word))
    except ValueError:
        raise ValueError(f"for IPv4, --interface takes one of this machine's IPv4 addresses; got {word!r}") from None


def ipv6_interface(word: str) -> int:
    """Find an interface's number. `word` is its name, its number or its address, or ends in %name or %number."""
    zone = word.strip("[]").rpartition("%")[2]
    if zone.isascii() and zone.isdigit():
        return int(zone)
    with contextlib.suppress(OSError):
        return socket.if_nametoindex(zone)
    with contextlib.suppress(OSError, ValueError):
        wanted = str(ipaddress.IPv6Address(zone))
        for name, addresses in psutil.net_if_addrs().items():
            if any(found.address.partition("%")[0] == wanted for found in addresses):
                return socket.if_nametoindex(name)
    raise ValueError(f"for IPv6, --interface takes an interface's name or number, such as eth0; none fits {word!r}")
