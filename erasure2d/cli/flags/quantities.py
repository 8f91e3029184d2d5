"""Numbers as people type them on a command line. argparse turns their errors into one line."""

import argparse
import re

from erasure2d.amounts import read_amount


def byte_count(word: str) -> int:
    """Read a number of bytes. Here k is 1,024, as in the sizes of files.

    >>> byte_count("64k"), byte_count("1.5MB"), byte_count("256")
    (65536, 1572864, 256)
    """
    amount = read_amount(word, 1024, units=("", "B", "iB"))
    if amount is None or (amount % 1 and not re.search("[kKMG]", word)):
        raise argparse.ArgumentTypeError(f"give bytes, such as 65536, 64k or 1.5M; got {word!r}")
    return int(amount)


def bit_rate(word: str) -> float:
    """Read a number of bits a second. Here k is 1,000, as in the speeds of networks.

    >>> bit_rate("9.6k"), bit_rate("1Mbit/s")
    (9600.0, 1000000.0)
    """
    amount = read_amount(word, 1000, units=("", "bit/s", "bps"))
    if not amount:
        raise argparse.ArgumentTypeError(f"give bits a second above 0, such as 9600, 250k or 1M; got {word!r}")
    return amount


def baud(word: str) -> int:
    """Read a serial port's speed.

    >>> baud("115200"), baud("115.2k")
    (115200, 115200)
    """
    if not 1 <= bit_rate(word) < 2**31 - 1:
        raise argparse.ArgumentTypeError(f"no serial port has a speed of {word!r}")
    return round(bit_rate(word))


def seconds(word: str) -> float:
    if not float(word) > 0:
        raise argparse.ArgumentTypeError(f"give seconds above 0, got {word!r}")
    return float(word)


def share(word: str) -> float:
    """Read a share such as 0.3 or 30%. Any other word raises ValueError.

    >>> share("30%") == share("0.3")
    True
    """
    if word.endswith("%"):
        return float(f"{word[:-1].strip()}e-2")  # Unlike a division, this gives 30% exactly the value of 0.3.
    return float(word)
