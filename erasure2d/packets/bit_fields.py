"""Numbers side by side in a header, each in so many bits."""


def pack_bits(values: tuple[int, ...], widths: tuple[int, ...]) -> int:
    """The values side by side in one number, each in its width of bits, the first highest."""
    number = 0
    for value, width in zip(values, widths, strict=True):
        number = (number << width) | value
    return number


def unpack_bits(number: int, widths: tuple[int, ...]) -> list[int]:
    """The reverse of `pack_bits`."""
    values = []
    for width in reversed(widths):
        values.append(number & ((1 << width) - 1))
        number >>= width
    return values[::-1]
