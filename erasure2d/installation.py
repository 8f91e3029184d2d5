"""The version, and a check that the packages beside this one are ours."""

import importlib.util
from pathlib import Path

VERSION = "0.8.0"


def check_neighbours() -> None:
    """`channel` and `codec` are common names, and a file beside the user's script comes first on Python's path."""
    for name in ("channel", "codec"):
        spec = importlib.util.find_spec(name)
        if spec is None or spec.origin is None:
            continue
        found = Path(spec.origin).resolve()
        if found != Path(__file__).resolve().parents[1] / name / "__init__.py":
            theirs = found.parent if found.name == "__init__.py" else found
            raise ImportError(f"{theirs} hides the package `{name}` that erasure2d needs: rename it", name=name)
