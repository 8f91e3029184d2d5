"""The benchmark behind docs/why-2d.md, and that page's way to a visitor."""

import tomllib

import numpy as np
import pytest

import codec
from benchmarks import region as benchmark
from erasure2d import resources
from tests.erasure2d.ui.script import start


@pytest.mark.parametrize("seed", range(3))
def test_the_margin_is_the_narrowest_that_the_real_decoder_needs(seed):
    lost, region = benchmark.draw(40, 0, seed)
    margin = (round(benchmark.ours(lost, region) ** 0.5) - benchmark.SIDE) // 2
    top, left = np.argwhere(region)[0]

    def restores(margin):
        cut = np.s_[top - margin : top + 16 + margin, left - margin : left + 16 + margin]
        erased = np.pad(lost[cut], [(4, 0), (4, 0), (0, 0)], constant_values=True)
        known = codec.make_plan(codec.default_code(), erased, "exact", degrees="unknown").known
        return known[4:, 4:][region[cut]].all()

    assert (restores(margin - 1), restores(margin)) == (False, True)


def test_a_block_is_read_only_for_a_hole_and_bears_half_of_its_packets():
    lost, region = np.zeros((256, 256, 2), bool), np.zeros((256, 256), bool)
    region[66:82, 66:82] = True
    assert benchmark.blocks(4, lost, region) == 256
    lost[64:68, 64:68, 0] = True
    assert benchmark.blocks(4, lost, region) == 256 + 12
    lost[64, 64, 1] = True
    assert benchmark.blocks(4, lost, region) == np.inf


def test_why_2d_shows_the_page_and_the_wheel_has_it():
    page = start(view="why")
    next(button for button in page.button if button.label == "When to choose 2D").click().run()
    assert any("Reed-Solomon blocks |" in text for text in page.markdown.values)
    project = tomllib.loads((resources.ROOT / "pyproject.toml").read_text("utf-8"))
    shipped = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert shipped["docs/why-2d.md"] == f"erasure2d/bundle/{resources.WHY_2D.relative_to(resources.ROOT).as_posix()}"
