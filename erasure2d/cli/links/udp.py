"""One-way UDP: addresses, a paced sender, and a listener that never answers."""

import argparse
import contextlib
import re
import select
import socket
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

LARGEST_DATAGRAM = 65_507
NO_SECURITY = "Nothing is encrypted or authenticated: anyone on the way can read pictures, or send their own."
_ADDRESS = re.compile(
    r"(?:(?:\[(?P<bracketed>[^]]+)\]|(?P<plain>[^:]*)):)?(?P<port>\d{1,5})"
)  # [::1]:5005, a:5005, 5005
_RECEIVE_BUFFERS = (2**25, 2**22)  # bytes to ask for. Linux grants what it allows; other systems refuse too much.
_WAIT_SECONDS = 0.1
_MOST_CATCHING_UP = 0.005  # seconds. A sender that was held up must not make up for it in one burst.


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def address(word: str) -> Address:
    """For argparse.

    >>> address("[::1]:5005"), address("5005")
    (Address(host='::1', port=5005), Address(host='127.0.0.1', port=5005))
    """
    found = _ADDRESS.fullmatch(word)
    if found is None or int(found["port"]) > 65_535:
        raise argparse.ArgumentTypeError(f"give HOST:PORT, such as 127.0.0.1:5005 or [::1]:5005; got {word!r}")
    return Address(found["bracketed"] or found["plain"] or "127.0.0.1", int(found["port"]))


def resolve(where: Address) -> tuple[socket.AddressFamily, Any]:
    """The family and the socket address. A name that has both kinds goes by IPv4, so that both ends agree."""
    try:
        answers = socket.getaddrinfo(where.host, where.port, type=socket.SOCK_DGRAM)
    except (OSError, UnicodeError) as error:
        raise OSError(f"the host {where.host!r} is unknown ({getattr(error, 'strerror', None) or error})") from error
    family, _, _, _, socket_address = min(answers, key=lambda answer: answer[0] != socket.AF_INET)
    return family, socket_address


class PacedSender:
    def __init__(self, to: Address, bits_per_second: float) -> None:
        if to.port == 0:
            raise ValueError("nothing can be sent to port 0")
        family, self._target = resolve(to)
        self._to = to
        self._socket = socket.socket(family, socket.SOCK_DGRAM)
        self._seconds_per_byte = 8 / bits_per_second
        self._next_at = 0.0

    def wait_for_turn(self, size: int) -> None:
        """Until the link is free, and then book it for `size` bytes."""
        now = time.monotonic()
        if self._next_at > now:
            time.sleep(self._next_at - now)
        self._next_at = max(self._next_at, now - _MOST_CATCHING_UP) + size * self._seconds_per_byte

    def send(self, packet: bytes) -> None:
        try:
            self._socket.sendto(packet, self._target)
        except OSError as error:
            raise OSError(f"cannot send {len(packet):,} bytes to {self._to}: {error.strerror}") from error

    def close(self) -> None:
        self._socket.close()


def listening_socket(where: Address) -> socket.socket:
    family, socket_address = resolve(where)
    link = socket.socket(family, socket.SOCK_DGRAM)
    try:
        if family == socket.AF_INET6:  # or "::" would take IPv4 too
            link.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        link.bind(socket_address)
    except OSError as error:
        link.close()
        raise OSError(f"cannot listen on {where}: {error.strerror}") from error
    for size in _RECEIVE_BUFFERS:
        with contextlib.suppress(OSError):
            link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, size)
            break
    link.setblocking(False)
    return link


def datagrams(link: socket.socket) -> Iterator[bytes | None]:
    """Without end, and None now and then while there is none."""
    while True:
        try:
            yield link.recv(2**16)
        except BlockingIOError:
            select.select([link], [], [], _WAIT_SECONDS)
            yield None
