"""What the logs of ping and its relatives share: runs that follow each other, each checked against its summary."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from channel.traces.counters import check_length, gaps, repeat_notes, unwrapped
from channel.traces.reading import Reading
from channel.traces.trace import Trace

NO_SUMMARY = "Without a summary to check against, losses after the last line are unknown."
ONLY_THE_END = "The summary counts more packets than the file has lines for, so this is only the end of the run."

Lines = list[tuple[int, str]]  # each with its number in the file


class Mention(NamedTuple):
    """A line that tells of one packet."""

    line: int
    number: int
    is_reply: bool


class Summary(NamedTuple):
    sent: int
    received: int


class Run(NamedTuple):
    lost: np.ndarray
    notes: tuple[str, ...] = ()


def numbered_run(mentions: list[Mention], summary: Summary | None, first_number: int, has_start: bool) -> Run:
    """A number without a reply is lost. A log without its start begins where its numbers do."""
    if not mentions:
        return _silent_run(summary)
    counted = unwrapped([each.number for each in mentions], [each.line for each in mentions], is_one_run=True)
    arrived = counted[[each.is_reply for each in mentions]]
    replies = len(np.unique(arrived))
    first, last = int(counted.min()), int(counted.max())
    notes = repeat_notes(arrived)
    if summary is None:
        if has_start:
            first = min(first, first_number)
        return Run(gaps(arrived, first, last), (*notes, NO_SUMMARY))
    if summary.received > replies and not has_start:
        return Run(gaps(arrived, first, last), (*notes, ONLY_THE_END))
    if summary.received != replies:
        cause = "lines are missing" if summary.received > replies else "some lines are of another run"
        raise ValueError(f"ping's summary counts {summary.received:,} replies, not {replies:,}: {cause}")
    first = min(first, first_number)
    if last - first + 1 > summary.sent:
        raise ValueError(f"ping's summary counts {summary.sent:,} packets, but its lines span {last - first + 1:,}")
    return Run(gaps(arrived, first, first + summary.sent - 1), notes)


def _silent_run(summary: Summary | None) -> Run:
    """No line tells of a packet, which is right only if all were lost."""
    if summary is None:
        return Run(np.zeros(0, bool))
    if summary.received:
        raise ValueError(
            "this output has only its summary, as from ping -f or ping -q, which does not say which packets were "
            "lost: leave out -f and -q"
        )
    check_length(summary.sent)
    return Run(np.ones(summary.sent, bool))


def split_runs(
    lines: list[str], is_header: Callable[[str], object], is_last: Callable[[str], object] | None = None
) -> Iterator[Lines]:
    """The lines before the first header, and then each run. A header begins one, and `is_last` may end it.

    What lies before a header or after a last line may be empty.
    """
    run: Lines = []
    for number, line in enumerate(lines, 1):
        if is_header(line):
            yield run
            run = []
        run.append((number, line))
        if is_last and is_last(line):
            yield run
            run = []
    yield run


def joined(runs: Iterable[Run], program: str) -> Trace:
    filled = [run for run in runs if len(run.lost)]
    if not filled:
        raise ValueError(f"this output of {program} tells of no packet")
    notes = list(dict.fromkeys(note for run in filled for note in run.notes))
    if len(filled) > 1:
        notes.insert(0, f"Its {len(filled):,} runs follow each other.")
    reading = Reading(f"the output of {program}", notes=tuple(notes))
    return Trace(np.concatenate([run.lost for run in filled]), reading=reading)
