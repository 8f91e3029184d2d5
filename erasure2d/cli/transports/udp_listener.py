"""A listener for datagrams, which never answers, and finds its interface again when that is made anew."""

import contextlib
import ipaddress
import select
import socket
import struct
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

from .addresses import Address, ipv4_interface, is_group, resolve
from .udp import LASTING, RENEWING_SECONDS, lasting_interface, new_socket, on_interface

# We ask for these sizes in turn. Linux grants what it allows; other systems refuse too much.
_RECEIVE_BUFFERS = (2**25, 2**22)
_WAIT_SECONDS = 0.1


class Listener:
    """Receives datagrams. `tell` is given a sentence when the interface is gone, and another when it is back."""

    def __init__(self, where: Address, interface: str | None, tell: Callable[[str], None]) -> None:
        self._family, self._place = resolve(where)
        self._is_group = is_group(self._place)
        if interface and not self._is_group:
            raise ValueError("--interface is for a multicast group; else --listen names the interface by its address")
        self.address = where
        self._interface = lasting_interface(self._place, interface)
        self._tell = tell
        self._interfaces = _interfaces()
        self._is_in_doubt = False  # This is True if an interface has gone since the last datagram.
        self._next_check = 0.0
        self._socket: socket.socket | None = self._open()  # This is None while the interface is gone.
        self.address = Address(*self._socket.getsockname()[:2])
        # If port 0 was asked for, the system has now chosen one.
        self._place = (self._place[0], self.address.port, *self._place[2:])

    def datagrams(self) -> Iterator[bytes | None]:
        """Yield datagrams without end. While none comes, None is yielded now and then."""
        while True:
            datagram = self._receive()
            if datagram is not None:
                self._is_in_doubt = False
            elif (self._is_group or self._interface) and time.monotonic() >= self._next_check:
                self._check_interfaces()
                self._next_check = time.monotonic() + RENEWING_SECONDS
            yield datagram

    def close(self) -> None:
        if self._socket:
            self._socket.close()
        self._socket = None

    def _receive(self) -> bytes | None:
        """Return the next datagram, or None after a moment of silence."""
        udp_socket = self._socket
        if udp_socket is None:
            time.sleep(_WAIT_SECONDS)
            return None
        while True:
            try:
                return udp_socket.recv(2**16)
            except BlockingIOError:
                is_readable, _, _ = select.select([udp_socket], [], [], _WAIT_SECONDS)
                if not is_readable:
                    return None
            except OSError as error:
                if error.errno in LASTING:
                    raise
                time.sleep(_WAIT_SECONDS)
                return None

    def _check_interfaces(self) -> None:
        """Renew the socket after any interface has gone, until a datagram comes. The socket itself reports no error."""
        before, self._interfaces = self._interfaces, _interfaces()
        self._is_in_doubt |= bool(before - self._interfaces)
        if not self._is_in_doubt:
            return
        was_open = self._socket is not None
        if not self._is_group:  # only a group's port can be shared
            self.close()
        try:
            renewed = self._open()  # The new socket opens before the old one closes, so the group is never left.
        except (OSError, ValueError):
            self.close()
            if was_open:
                self._tell(f"The interface for {self.address} is gone. Listening goes on when it is back.")
            return
        self.close()
        self._socket = renewed
        if not was_open:
            self._tell(f"The interface for {self.address} is back.")

    def _open(self) -> socket.socket:
        place = self._place
        with new_socket(self._family, f"cannot listen on {self.address}") as udp_socket:
            if self._family == socket.AF_INET6:
                udp_socket.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)  # Without this, "::" takes IPv4 too.
                place = on_interface(place, self._interface)
            if self._is_group:
                _join(udp_socket, place, self._interface)
            else:
                udp_socket.bind(place)
        for size in _RECEIVE_BUFFERS:
            with contextlib.suppress(OSError):
                udp_socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, size)
                break
        udp_socket.setblocking(False)
        return udp_socket


def _interfaces() -> set[tuple[int, str]]:
    """Return the number and the name of each network interface."""
    try:
        return set(socket.if_nameindex())
    except OSError:  # Some sandboxes forbid the question.
        return set()


def _join(udp_socket: socket.socket, group: Any, interface: str | None) -> None:
    """Bind the socket and join a multicast group, which binding alone does not do."""
    udp_socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # Several listeners may share the port.
    host, port = group[:2]
    packed = ipaddress.ip_address(host).packed
    if udp_socket.family == socket.AF_INET:
        request = packed + socket.inet_aton(ipv4_interface(interface or "0.0.0.0"))
        membership = (socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)
    else:
        membership = (socket.IPPROTO_IPV6, socket.IPV6_JOIN_GROUP, packed + struct.pack("I", group[3]))
    udp_socket.bind(("", port) if sys.platform == "win32" else group)  # Windows cannot bind to a group
    try:
        udp_socket.setsockopt(*membership)
    except OSError as error:
        cause = f"no interface has the address {interface}" if interface else "name an interface with --interface"
        raise OSError(f"the group cannot be joined ({error.strerror}): {cause}") from error
