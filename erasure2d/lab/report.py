"""A transmission in words, and as report.json (docs/formats.md)."""

import json
import math
from typing import Any

import codec
from channel import Loss
from erasure2d.link.transmission import Transmission
from erasure2d.wording import counted, percent

from .measures import Quality, quality

FORMAT = "erasure2d-report"
VERSION = 1


def verdict(result: Transmission) -> str:
    lost = f"{result.packets_lost:,} of {counted(result.packets_sent, 'packet')} lost"
    if result.exact:
        return f"{lost}; picture restored bit for bit."
    missing = result.picture_packets["missing"]
    total = sum(result.picture_packets.values())
    if total == 1:
        return f"{lost}; the picture's only tile is still missing."
    share = f"{missing:,} of the picture's {total:,} tiles ({percent(missing / total)})"
    return f"{lost}; {share} {'is' if missing == 1 else 'are'} still missing."


def credit(result: Transmission, method: str) -> str:
    """How many of the tiles each decoder restored."""
    paper, exact, missing = (result.picture_packets[fate] for fate in ("paper", "exact", "missing"))
    if not paper and not exact:
        return "No tile could be restored." if missing else "No tile had to be restored."
    if not paper:
        first = "The paper's algorithm restored no tile. " if method == "auto" else ""
        return f"{first}The exact solver restored {counted(exact, 'tile')}."
    by_paper = f"The paper's algorithm restored {counted(paper, 'tile')}"
    if method != "auto":
        return f"{by_paper}."
    if exact:
        return f"{by_paper}, and the exact solver {exact:,} more."
    return f"{by_paper}, and the exact solver " + ("could add none." if missing else "was not needed.")


def report_json(result: Transmission, loss: Loss, method: str, seed: int, notes: tuple[str, ...]) -> str:
    layout = result.grid.layout
    report = {
        "format": FORMAT,
        "version": VERSION,
        "verdict": verdict(result),
        "exact": result.exact,
        "picture": {"shape": result.original.shape, "dtype": str(result.original.dtype), "notes": notes},
        "settings": {
            "loss": repr(loss),
            "seed": seed,
            "method": method,
            "tile": layout.tile,
            "interleave": layout.interleave,
        },
        "packets_sent": result.packets_sent,
        "packets_lost": result.packets_lost,
        "picture_packets": result.picture_packets,
        "true_rate": result.true_rate,
        "decode_seconds": result.decode_seconds,
        "damaged": _quality_fields(quality(result.original, result.damaged)),
        "restored": _quality_fields(quality(result.original, result.restored)),
        "code": json.loads(codec.code_to_json(layout.code)),
    }
    # One line for each key: with `indent`, every number of the code would get a line of its own.
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in report.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _quality_fields(measured: Quality) -> dict[str, Any]:
    return {**measured._asdict(), "psnr": None if math.isinf(measured.psnr) else measured.psnr}
