"""Algorithms 2.1, 2.2, 2.3 and 2 of the paper. docs/paper.md lists where they depart from the print.

Lines keep their own numbers throughout, so the paper's shifts and counters are not needed.
"""

from .line_steps import Lines


def algorithm_2(this: Lines) -> None:
    """Recover whole lines in both directions by turns, `this` one first, and parts of lines when that stalls."""
    _recover_whole_lines(this)
    while not this.finished:
        this = this.across
        if _recover_whole_lines(this) or algorithm_2_3(this):
            continue
        this = this.across
        if not (algorithm_2_3(this) or _recover_whole_lines(this)):
            return


def algorithm_2_one_way(lines: Lines) -> None:
    """As Algorithm 2, but it never turns to the other direction."""
    while not lines.finished:
        if not (_recover_whole_lines(lines) or algorithm_2_3(lines)):
            return


def algorithm_2_1(lines: Lines, reverse: bool, name: str = "2.1") -> None:
    """Advance from the first unknown message line, each time by as many lines as one decoding gives."""
    while (unknown := lines.first_unknown(reverse)) is not None:
        reach = _lines_holding(lines, unknown, reverse)
        # The farthest line comes first, as it gives the most message lines.
        if not any(lines.decode(line, name, "decode", reverse) for line in reversed(reach)):
            return


def algorithm_2_2(lines: Lines, reverse: bool) -> None:
    """As 2.1, for codes in which any line can be decoded alone: when stuck, jump ahead and close the gap."""
    step = -1 if reverse else 1
    while True:
        algorithm_2_1(lines, reverse, "2.2")  # steps 1 to 7
        unknown = lines.first_unknown(reverse)
        if unknown is None:
            return

        # Steps 8 and 9: the nearest line ahead that can be decoded.
        stuck_at = _lines_holding(lines, unknown, reverse)[-1]
        end = -1 if reverse else len(lines.word)
        for landing in range(stuck_at + step, end, step):
            if lines.decode(landing, "2.2", "jump", reverse):
                break
        else:
            return

        # Steps 10 to 13: work back through the gap, always from its far end.
        edge = landing - lines.memory if reverse else landing
        for far_end in reversed(range(unknown, edge, step)):
            while 0 <= far_end < len(lines.message) and lines.unknowns[far_end]:
                reach = _lines_holding(lines, far_end, reverse)[1:]
                if not any(lines.decode(line, "2.2", "close gap", reverse) for line in reach):
                    return


def algorithm_2_3(lines: Lines) -> bool:
    """Restore what Algorithm 1 can of each line that lies in a code. True if anything was restored."""
    code = lines.progress.code
    most_blocks = (code.n - 1) // code.k  # a line code has fewer than n columns
    # A list, so that `any` does not stop at the first success.
    restored = [lines.decode_partly(line) for line in lines.lines_with(fewest_open=1, most_open=most_blocks)]
    return any(restored)


def _recover_whole_lines(lines: Lines) -> bool:
    """Algorithm 2.1 or 2.2, and again from the far end if that end is known. True if anything is new."""
    if lines.finished:
        return False
    steps_before = len(lines.progress.steps)
    can_jump = lines.memory <= lines.e_beta
    determined = lines.lines_with(fewest_open=0, most_open=0)
    lines.re_encode("2.2" if can_jump else "2.1", reverse=False, among=determined)
    passes = (False, True) if lines.degree_known else (False,)
    for reverse in passes:
        if can_jump:
            algorithm_2_2(lines, reverse)
        else:
            algorithm_2_1(lines, reverse)
    return len(lines.progress.steps) > steps_before


def _lines_holding(lines: Lines, message_line: int, reverse: bool) -> range:
    """The codeword lines to which a message line contributes, in the order of the pass."""
    holding = range(message_line, min(message_line + lines.memory + 1, len(lines.word)))
    return holding[::-1] if reverse else holding
