"""Decoding. A planner in paper/ or exact/ sees only the mask and writes sums onto a tape, which is then executed."""
