"""Play, pause and a slider, which the player and the strip share."""

from pathlib import Path


def with_playback(own_file: str) -> str:
    """Returns the shared style or script, followed by a component's own, such as "strip.js"."""
    own = Path(__file__).with_name(own_file)
    shared = own.with_stem("playback")
    return shared.read_text(encoding="utf-8") + own.read_text(encoding="utf-8")
