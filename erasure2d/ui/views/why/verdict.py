"""The verdict on the cross: which of the three codes restore the picture."""

from erasure2d.experiments.cross import BOTH, COLUMNS, ROWS
from erasure2d.ui.scene.tracks import Outcome


def verdict(outcomes: dict[str, Outcome]) -> tuple[str, str]:
    """Return a headline and its figures, from the outcome of each of the three codes."""
    ours, rows, columns = outcomes[BOTH], outcomes[ROWS], outcomes[COLUMNS]
    figures = (
        f"Tiles left lost: {rows.missing:,} with rows only, {columns.missing:,} with columns only, "
        f"and {ours.missing:,} with both."
    )
    return _headline(ours, rows, columns), figures


def _headline(ours: Outcome, rows: Outcome, columns: Outcome) -> str:
    best_1d, worst_1d = sorted((rows.missing, columns.missing))
    if ours.missing > best_1d:
        return "The 2D code gives up, and a 1D code does better."
    if ours.missing:
        return "The 2D code gives up too."
    if worst_1d == 0:
        return "All three codes restore the picture."
    if best_1d == 0:
        return f"The 2D code restores the picture, and so does {'rows' if rows.missing == 0 else 'columns'} only."
    is_cheapest = ours.layout.packet_count < min(rows.layout.packet_count, columns.layout.packet_count)
    return f"Only the 2D code restores the picture{', and from the fewest packets' if is_cheapest else ''}."
