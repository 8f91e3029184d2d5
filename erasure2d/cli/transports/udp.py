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
RENEWING_SECONDS = 1  # We wait this long between two tries to find an interface that was made anew.
# No waiting mends these errors. Any other may pass: a network that is down, a full queue, a reloading firewall.
LASTING = (errno.EACCES, errno.EAFNOSUPPORT, errno.EBADF, errno.EINVAL, errno.EMSGSIZE, errno.ENOTSOCK)
_LOCAL_SCOPE = 2  # An IPv6 group with a scope up to this one means nothing without an interface.


@contextlib.contextmanager
def new_socket(family: socket.AddressFamily, failure: str) -> Iterator[socket.socket]:
    """Make a socket for the block to prepare. If that fails, it is closed, and the error begins with `failure`."""
    try:
        with contextlib.ExitStack() as undo:
            yield undo.enter_context(socket.socket(family, socket.SOCK_DGRAM))
            undo.pop_all()
    except OSError as error:
        raise OSError(f"{failure}: {error.strerror or error}") from error


def lasting_interface(socket_address: Any, interface: str | None) -> str | None:
    """Return `interface`, or else an IPv6 address's zone. A number becomes a name, which outlasts replugging."""
    if len(socket_address) == 2:  # IPv4
        return interface
    word = interface or str(socket_address[3] or "")
    zone = word.rpartition("%")[2]
    if zone.isascii() and zone.isdigit():
        with contextlib.suppress(OSError, OverflowError):
            return socket.if_indextoname(int(zone))
    return word or None


def on_interface(ipv6_address: Any, interface: str | None) -> Any:
    """Return the address with the interface's present number. Without an interface that is 0: the system chooses."""
    host, port, flow, _ = ipv6_address
    number = ipv6_interface(interface) if interface else 0
    if not number and is_group(ipv6_address) and ipaddress.ip_address(host).packed[1] % 16 <= _LOCAL_SCOPE:
        raise ValueError(f"the group {host} exists on every network: name one with --interface")
    return host, port, flow, number
