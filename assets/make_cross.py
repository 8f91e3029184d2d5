"""Draws cross.png for the README with the real decoder: python -m assets.make_cross"""

from pathlib import Path

from PIL import Image

import channel
import codec
import erasure2d
from erasure2d.experiments import cross
from erasure2d.pictures.figure import Panel, figure
from erasure2d.ui.scene.tracks import Outcome
from erasure2d.ui.views.why.verdict import verdict

CROSS = channel.RowBurst(15, 4) | channel.ColumnBurst(27, 4)  # as the view "Why 2D?" opens
FILE = Path(__file__).with_name("cross.png")


def draw() -> Image.Image:
    picture = erasure2d.sample_picture()
    results = {
        title: erasure2d.transmit(picture, CROSS, codec.systematic_code(2, 1, mu1, mu2), "exact", interleave=False)
        for title, (mu1, mu2) in cross.MEMORIES.items()
    }
    panels = [Panel("Damaged", picture, holes=results[cross.BOTH].lost_pixels)]
    panels += [Panel(title, each.restored, holes=each.missing_pixels) for title, each in results.items()]
    outcomes = {
        title: Outcome(each.grid.layout, each.packets_lost, each.picture_packets["missing"])
        for title, each in results.items()
    }
    return figure(panels, " ".join(verdict(outcomes)), "")


if __name__ == "__main__":
    draw().save(FILE, optimize=True)
