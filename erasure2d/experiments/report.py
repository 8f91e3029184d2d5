"""A transmission as report.json (docs/formats.md)."""

import json
import math
from typing import Any

import codec
from channel import Loss
from erasure2d.pipeline.summary import verdict
from erasure2d.pipeline.transmission import Transmission

from .measures import Quality, quality

FORMAT = "erasure2d-report"
VERSION = 1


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
