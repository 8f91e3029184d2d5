"""Judging by many draws of the losses, so that no verdict is the luck of one."""

DRAWS = 20  # their seeds are 0 to 19
# So many draws must agree. Of two schemes that are equally good, a given one wins that often in 2% of all cases.
ENOUGH = 15


def in_draws(count: int) -> str:
    return f"in {count} of {DRAWS} draws"
