"""A paced sender of datagrams, which outlasts a network's faults."""

import contextlib
import socket
import time

from .addresses import Address, ipv4_interface, is_group, resolve
from .udp import LASTING, RENEWING_SECONDS, lasting_interface, new_socket, on_interface

# We ask for at least so many bytes. macOS refuses a datagram larger than its buffer, which is 9,216 by default.
_SEND_BUFFER = 2**17
_MOST_CATCHING_UP = 0.005  # A delayed sender makes up for at most so many seconds, to avoid a burst.
_HOPS_TO_A_GROUP = 1  # No router passes on a packet with one hop.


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
        """Wait until the bit rate allows another packet, and book the time that `size` bytes take."""
        now = time.perf_counter()  # on Windows, time.monotonic may tick only every 16 ms
        if self._next_at > now:
            time.sleep(self._next_at - now)
        self._next_at = max(self._next_at, now - _MOST_CATCHING_UP) + size * self._seconds_per_byte

    def send(self, packet: bytes) -> str | None:
        """Send a packet, or return why it was lost. A fault that no waiting mends raises OSError."""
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
        """Try to open a new socket, and tell whether that worked. A replugged interface needs a new one."""
        if self._interface is None or time.monotonic() < self._next_renewal:
            return False
        try:
            renewed = self._open()
        except (OSError, ValueError):  # The interface is not back yet.
            return False
        finally:
            self._next_renewal = time.monotonic() + RENEWING_SECONDS
        self._socket.close()
        self._socket = renewed
        return True

    def _open(self) -> socket.socket:
        source = f" from {self._interface}" if self._interface else ""
        with new_socket(self._family, f"cannot send to {self._to}{source}") as udp_socket:
            if self._family == socket.AF_INET:
                _prepare_ipv4(udp_socket, self._interface)
            else:
                self._target = on_interface(self._target, self._interface)
                udp_socket.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_HOPS, _HOPS_TO_A_GROUP)
                udp_socket.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_IF, self._target[3])
        with contextlib.suppress(OSError):
            usual = udp_socket.getsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF)
            udp_socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, max(usual, _SEND_BUFFER))
        return udp_socket


def _prepare_ipv4(udp_socket: socket.socket, interface: str | None) -> None:
    # Only the system knows which addresses are broadcasts.
    udp_socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
    udp_socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, _HOPS_TO_A_GROUP)
    if interface:
        ours = ipv4_interface(interface)
        udp_socket.bind((ours, 0))  # a broadcast leaves by the interface of its source
        udp_socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(ours))
