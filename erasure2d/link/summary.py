"""A transmission in words."""

from typing import TYPE_CHECKING

from erasure2d.wording import counted, percent

if TYPE_CHECKING:
    from .transmission import Transmission


def verdict(result: "Transmission") -> str:
    lost = f"{result.packets_lost:,} of {counted(result.packets_sent, 'packet')} lost"
    if result.exact:
        return f"{lost}; picture restored bit for bit."
    missing = result.picture_packets["missing"]
    total = sum(result.picture_packets.values())
    if total == 1:
        return f"{lost}; the picture's only tile is still missing."
    share = f"{missing:,} of the picture's {total:,} tiles ({percent(missing / total)})"
    return f"{lost}; {share} {'is' if missing == 1 else 'are'} still missing."


def credit(result: "Transmission", method: str) -> str:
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
