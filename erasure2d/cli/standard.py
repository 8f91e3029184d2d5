"""The name of standard input and output on a command line."""

from pathlib import Path

STANDARD = Path("-")
