"""Losses in words."""

import pytest

import channel


@pytest.mark.parametrize(
    ("loss", "words"),
    [
        (channel.RandomLoss(0.29) | channel.Pattern([[1, 0, 1]]), "29% of the packets at random; 2 chosen cells"),
        (channel.RandomLoss(0.0005), "0.05% of the packets at random"),
        (channel.RowBurst(3, 1), "a burst of 1 row from row 3"),
        (channel.ColumnBurst(3, 1200), "a burst of 1,200 columns from column 3"),
        (channel.Rectangle(1, 2, 3, 4), "a block of 3 rows and 4 columns from row 1, column 2"),
        (channel.RandomRowBursts(2, 5), "2 bursts of 5 rows at random"),
        (channel.GilbertElliott(0.1, 2.5), "10% of the packets in bursts of 2.5 packets on average"),
        (channel.Trace([0, 0, 1], 2), "a trace with 1 of 3 packets lost, replayed from packet 2"),
    ],
)
def test_each_figure_stands_at_its_own_word(loss, words):
    assert str(loss) == words
