"""One-way UDP: a paced sender that outlasts a link's faults, and a listener that never answers."""

import contextlib
import errno
import ipaddress
import select
import socket
import struct
import sys
import time
from collections.abc import Iterator
from typing import Any

from .addresses import Address, ipv4_interface, ipv6_interface, is_group, resolve

LARGEST_DATAGRAM = 65_507
NO_SECURITY = "Nothing is encrypted or authenticated: anyone on the way can read pictures, or send their own."
_RECEIVE_BUFFERS = (2**25, 2**22)  # bytes to ask for. Linux grants what it allows; other systems refuse too much.
_SEND_BUFFER = 2**17  # bytes, at least. macOS refuses a datagram that is larger than its buffer, of 9,216 by default.
_WAIT_SECONDS = 0.1
_MOST_CATCHING_UP = 0.005  # seconds. A sender that was held up must not make up for it in one burst.
_HOPS_TO_A_GROUP = 1  # so that no router passes it on
_LINK_SCOPE = 2  # of an IPv6 group. Up to it, the address means nothing without an interface.
# No waiting mends these. Any other error may pass: a link that is down, a full queue, a firewall that is reloading.
_LASTING = (errno.EACCES, errno.EAFNOSUPPORT, errno.EBADF, errno.EINVAL, errno.EMSGSIZE, errno.ENOTSOCK)


class PacedSender:
    def __init__(self, to: Address, bits_per_second: float, interface: str | None = None) -> None:
        if to.port == 0:
            raise ValueError("nothing can be sent to port 0")
        family, self._target = resolve(to)
        self._to = to
        self._seconds_per_byte = 8 / bits_per_second
        self._next_at = -float("inf")
        with _new_socket(family, f"cannot send to {to}" + (f" from {interface}" if interface else "")) as link:
            if family == socket.AF_INET:
                _prepare_ipv4(link, interface)
            else:
                _prepare_ipv6(link, self._target, interface)
        with contextlib.suppress(OSError):
            usual = link.getsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF)
            link.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, max(usual, _SEND_BUFFER))
        self._socket = link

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
            if error.errno in _LASTING:
                raise OSError(f"cannot send {len(packet):,} bytes to {self._to}: {error.strerror}") from error
            return error.strerror or str(error)
        return None

    def close(self) -> None:
        self._socket.close()


def listening_socket(where: Address, interface: str | None = None) -> socket.socket:
    family, socket_address = resolve(where)
    if interface and not is_group(socket_address):
        raise ValueError("--interface is for a multicast group; else --listen names the interface by its address")
    with _new_socket(family, f"cannot listen on {where}") as link:
        if family == socket.AF_INET6:  # or "::" would take IPv4 too
            link.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        if is_group(socket_address):
            _join(link, socket_address, interface)
        else:
            link.bind(socket_address)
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
        except OSError as error:
            if error.errno in _LASTING:
                raise
            time.sleep(_WAIT_SECONDS)
            yield None


@contextlib.contextmanager
def _new_socket(family: socket.AddressFamily, failure: str) -> Iterator[socket.socket]:
    """It stays open, unless preparing it fails. Then the error's message begins with `failure`."""
    try:
        with contextlib.ExitStack() as undo:
            yield undo.enter_context(socket.socket(family, socket.SOCK_DGRAM))
            undo.pop_all()
    except OSError as error:
        raise OSError(f"{failure}: {error.strerror or error}") from error


def _prepare_ipv4(link: socket.socket, interface: str | None) -> None:
    link.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)  # only the system knows which addresses are such
    link.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, _HOPS_TO_A_GROUP)
    if interface:
        ours = ipv4_interface(interface)
        link.bind((ours, 0))  # a broadcast leaves by the interface of its source
        link.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(ours))


def _prepare_ipv6(link: socket.socket, target: Any, interface: str | None) -> None:
    link.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_HOPS, _HOPS_TO_A_GROUP)
    if is_group(target):
        link.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_IF, _interface_number(target, interface))
    elif interface:
        raise ValueError("with IPv6, --interface is for a multicast group; else write it as in [fe80::1%eth0]:5005")


def _join(link: socket.socket, group: Any, interface: str | None) -> None:
    """Binding alone joins no group."""
    link.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # several listeners may share it
    host, port = group[:2]
    packed = ipaddress.ip_address(host).packed
    if link.family == socket.AF_INET:
        request = packed + socket.inet_aton(ipv4_interface(interface or "0.0.0.0"))
        membership = (socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)
    else:
        number = _interface_number(group, interface)
        membership = (socket.IPPROTO_IPV6, socket.IPV6_JOIN_GROUP, packed + struct.pack("I", number))
        group = (host, port, 0, number)
    link.bind(("", port) if sys.platform == "win32" else group)  # Windows cannot bind to a group
    try:
        link.setsockopt(*membership)
    except OSError as error:
        cause = f"no interface has the address {interface}" if interface else "name an interface with --interface"
        raise OSError(f"the group cannot be joined ({error.strerror}): {cause}") from error


def _interface_number(group: Any, interface: str | None) -> int:
    """For an IPv6 group. 0 leaves it to the system."""
    host, _, _, zone = group
    number = ipv6_interface(interface) if interface else zone
    if not number and ipaddress.ip_address(host).packed[1] % 16 <= _LINK_SCOPE:
        raise ValueError(f"the group {host} exists on every link: name one with --interface")
    return number
