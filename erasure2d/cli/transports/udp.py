"""One-way UDP: what its sender and its listener share."""

import contextlib
import errno
import ipaddress
import socket
from collections.abc import Iterator
from typing import Any

from .addresses import ipv6_interface, is_group

LARGEST_DATAGRAM = 65_507
NO_SECURITY = "Nothing is encrypted or authenticated: anyone on the way can read pictures, or send their own."
RENEWING_SECONDS = 1  # between two tries to find an interface that was made anew
# No waiting mends these. Any other error may pass: a link that is down, a full queue, a firewall that is reloading.
LASTING = (errno.EACCES, errno.EAFNOSUPPORT, errno.EBADF, errno.EINVAL, errno.EMSGSIZE, errno.ENOTSOCK)
_LINK_SCOPE = 2  # of an IPv6 group. Up to it, the address means nothing without an interface.


@contextlib.contextmanager
def new_socket(family: socket.AddressFamily, failure: str) -> Iterator[socket.socket]:
    """It stays open, unless preparing it fails. Then the error's message begins with `failure`."""
    try:
        with contextlib.ExitStack() as undo:
            yield undo.enter_context(socket.socket(family, socket.SOCK_DGRAM))
            undo.pop_all()
    except OSError as error:
        raise OSError(f"{failure}: {error.strerror or error}") from error


def lasting_interface(socket_address: Any, interface: str | None) -> str | None:
    """`interface`, or else the zone of an IPv6 address. A number becomes a name, which outlasts replugging."""
    if len(socket_address) == 2:  # IPv4
        return interface
    word = interface or str(socket_address[3] or "")
    zone = word.rpartition("%")[2]
    if zone.isascii() and zone.isdigit():
        with contextlib.suppress(OSError, OverflowError):
            return socket.if_indextoname(int(zone))
    return word or None


def on_interface(ipv6_address: Any, interface: str | None) -> Any:
    """With the number that the interface has now. 0 leaves it to the system."""
    host, port, flow, _ = ipv6_address
    number = ipv6_interface(interface) if interface else 0
    if not number and is_group(ipv6_address) and ipaddress.ip_address(host).packed[1] % 16 <= _LINK_SCOPE:
        raise ValueError(f"the group {host} exists on every link: name one with --interface")
    return host, port, flow, number
