"""What the logs of ping and its relatives share: runs that follow each other, each checked against its summary."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from channel.traces.counters import check_length, gaps, repeat_notes, unwrapped
from channel.traces.reading import Reading
from channel.traces.trace import Trace

NO_SUMMARY = "Without a summary to check against, losses after the last line are unknown."
ONLY_THE_END = "The summary counts more packets than the file has lines for, so this is only the end of the run."

Mention = tuple[int, int, bool]  # a line's number, that of its packet, and whether it is a reply


class Run(NamedTuple):
    lost: np.ndarray
    notes: tuple[str, ...] = ()


def numbered_run(mentions: list[Mention], summary: re.Match[str] | None, first_number: int, has_start: bool) -> Run:
    """A number without a reply is lost. A log without its start begins where its numbers do."""
    sent, received = (int(summary["sent"]), int(summary["received"])) if summary else (0, 0)
    if not mentions:
        if received:
            raise ValueError("this output has only its summary, as from ping -f or ping -q: leave out -f and -q")
        return Run(gaps(np.zeros(0, int), 1, sent))
    lines, numbers, is_reply = np.array(mentions).T
    counted = unwrapped(numbers, lines.item, is_one_run=True)
    arrived = counted[is_reply == 1]
    first, last = int(counted.min()), int(counted.max())
    replies = int(np.count_nonzero(~gaps(arrived, first, last)))
    notes = repeat_notes(len(arrived) - replies)
    if summary is None:
        return Run(gaps(arrived, min(first, first_number) if has_start else first, last), (*notes, NO_SUMMARY))
    if received > replies and not has_start:
        return Run(gaps(arrived, first, last), (*notes, ONLY_THE_END))
    if received != replies:
        cause = "lines are missing" if received > replies else "some lines are of another run"
        raise ValueError(f"ping's summary counts {received:,} replies, not {replies:,}: {cause}")
    first = min(first, first_number)
    if last - first + 1 > sent:
        raise ValueError(f"ping's summary counts {sent:,} packets, but its lines span {last - first + 1:,}")
    return Run(gaps(arrived, first, first + sent - 1), notes)


def joined(runs: Iterable[Run], program: str) -> Trace:
    filled = [run for run in runs if len(run.lost)]
    if not filled:
        raise ValueError(f"this output of {program} tells of no packet")
    notes = list(dict.fromkeys(note for run in filled for note in run.notes))
    if len(filled) > 1:
        notes.insert(0, f"Its {len(filled):,} runs follow each other.")
    check_length(sum(len(run.lost) for run in filled))
    reading = Reading(f"the output of {program}", notes=tuple(notes))
    return Trace(np.concatenate([run.lost for run in filled]), reading=reading)
