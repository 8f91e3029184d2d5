"""The command-line flag of each loss model. Its values are the model's fields, in order."""

import dataclasses
from typing import Any, NamedTuple

import channel


class LossFlag(NamedTuple):
    flag: str
    model: Any  # a dataclass in channel
    help: str

    @property
    def fields(self) -> tuple[dataclasses.Field[Any], ...]:
        return dataclasses.fields(self.model)


LOSS_FLAGS = (
    LossFlag("--loss", channel.RandomLoss, "lose each packet with this probability, such as 0.3 or 30%%"),
    LossFlag("--burst", channel.RowBurst, "lose whole rows of packets"),
    LossFlag("--column-burst", channel.ColumnBurst, "lose whole columns of packets"),
    LossFlag("--rectangle", channel.Rectangle, "lose a block of packets"),
    LossFlag("--random-bursts", channel.RandomRowBursts, "lose several row bursts at random places"),
    LossFlag("--gilbert-elliott", channel.GilbertElliott, "lose runs of packets: mean loss, mean run length"),
)


def flag_words(loss: Any) -> list[str]:
    """The words on a command line that give one model."""
    flag = next(entry.flag for entry in LOSS_FLAGS if entry.model is type(loss))
    return [flag, *map(str, dataclasses.astuple(loss))]
