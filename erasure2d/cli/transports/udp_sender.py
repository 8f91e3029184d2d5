"""A paced sender of datagrams, which outlasts a link's faults."""

import contextlib
import socket
import time

from .addresses import Address, ipv4_interface, is_group, resolve
from .udp import LASTING, RENEWING_SECONDS, lasting_interface, new_socket, on_interface

_SEND_BUFFER = 2**17  # bytes, at least. macOS refuses a datagram that is larger than its buffer, of 9,216 by default.
_MOST_CATCHING_UP = 0.005  # seconds. A sender that was held up must not make up for it in one burst.
_HOPS_TO_A_GROUP = 1  # so that no router passes it on


class PacedSender:
    def __init__(self, to: Address, bits_per_second: float, interface: str | None = None) -> None:
        if to.port == 0:
            raise ValueError("nothing can be sent to port 0")
        self._family, self._target = resolve(to)
        if interface and self._family == socket.AF_INET6 and not is_group(self._target):
            raise ValueError("with IPv6, --interface is for a multicast group; else write it as in [fe80::1%eth0]:5005")
        self._to = to
        self._interface = lasting_interface(self._target, interface)
        self._seconds_per_byte = 8 / bits_per_second
        self._next_at = self._next_renewal = -float("inf")
        self._socket = self._open()

    def wait_for_turn(self, size: int) -> None:
        """Until the link is free, and then book it for `size` bytes."""
        now = time.perf_counter()  # on Windows, time.monotonic may tick only every 16 ms
        if self._next_at > now:
            time.sleep(self._next_at - now)
        self._next_at = max(self._next_at, now - _MOST_CATCHING_UP) + size * self._seconds_per_byte

    def send(self, packet: bytes) -> str | None:
        """Gives the cause if a fault that may pass has cost this packet. Raises OSError for one that cannot."""
        try:
            self._socket.sendto(packet, self._target)
        except OSError as error:
            if self._renew():
                return self.send(packet)
            if error.errno in LASTING:
                raise OSError(f"cannot send {len(packet):,} bytes to {self._to}: {error.strerror}") from error
            return error.strerror or str(error)
        return None

    def close(self) -> None:
        self._socket.close()

    def _renew(self) -> bool:
        """A socket keeps its interface's number, and one that is made anew has another. Tells whether it is renewed."""
        if self._interface is None or time.monotonic() < self._next_renewal:
            return False
        try:
            renewed = self._open()
        except (OSError, ValueError):  # it is not back yet
            return False
        finally:
            self._next_renewal = time.monotonic() + RENEWING_SECONDS
        self._socket.close()
        self._socket = renewed
        return True

    def _open(self) -> socket.socket:
        source = f" from {self._interface}" if self._interface else ""
        with new_socket(self._family, f"cannot send to {self._to}{source}") as link:
            if self._family == socket.AF_INET:
                _prepare_ipv4(link, self._interface)
            else:
                self._target = on_interface(self._target, self._interface)
                link.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_HOPS, _HOPS_TO_A_GROUP)
                link.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_IF, self._target[3])
        with contextlib.suppress(OSError):
            usual = link.getsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF)
            link.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, max(usual, _SEND_BUFFER))
        return link


def _prepare_ipv4(link: socket.socket, interface: str | None) -> None:
    link.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)  # only the system knows which addresses are such
    link.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, _HOPS_TO_A_GROUP)
    if interface:
        ours = ipv4_interface(interface)
        link.bind((ours, 0))  # a broadcast leaves by the interface of its source
        link.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(ours))
