"""Whole numbers in as few bytes as they need: seven bits a byte, highest first. A top bit says that more follow."""

_LONGEST = 5  # bytes


def varint(number: int) -> bytes:
    """
    >>> varint(300).hex()
    '822c'
    """
    groups = [number & 0x7F]
    number >>= 7
    while number:
        groups.append(0x80 | (number & 0x7F))
        number >>= 7
    return bytes(reversed(groups))


def read_varint(data: bytes | memoryview, start: int) -> tuple[int, int] | None:
    """The number at `start`, and the place after it. None if it does not end within five bytes, or within `data`."""
    number = 0
    for place in range(start, min(start + _LONGEST, len(data))):
        number = (number << 7) | (data[place] & 0x7F)
        if data[place] < 0x80:
            return number, place + 1
    return None
