"""Compare's chart of who gives up first, its sentence, and the curves' command."""

import csv
import html
import re
import shlex

import pytest

from erasure2d.cli import main
from erasure2d.ui.views.compare import curves, giving_up, lasting
from erasure2d.ui.views.compare.lasting import Draw, sentence

from .script import pictures, start


@pytest.fixture
def without_curves(monkeypatch):
    monkeypatch.setattr(curves, "show", lambda *_: None)


def chart(page):
    (body,) = (element.proto.body for element in page.get("html") if 'class="lasting"' in element.proto.body)
    return html.unescape(body)


def medians(page):
    return {title: int(loss) for title, loss in re.findall(r"<b>([^<]*)</b> <small>.*?<b>(\d+)%</b>", chart(page))}


@pytest.mark.parametrize(
    ("losses", "start_of_it"),
    [
        ({"A": [30] * 20, "B": [31] * 15 + [30] * 5}, "**“B” lasts longest:** it gives up at 31% random loss on top"),
        ({"A": [30] * 20, "B": [31] * 14 + [30] * 6}, "**“A” and “B” tie:** they give up at 30 to 31%"),
        ({"A": [30] * 20, "B": [9] * 20, "C": [30] * 20}, "**“A” and “C” tie for the lead:** they give up at 30% "),
        ({"A": [0] * 20, "B": [0] * 19 + [5]}, "**Every scheme here gives up** under the burst alone."),
        ({"A": [7] * 20}, "**“A”** gives up at 7%"),
    ],
)
def test_a_winner_needs_enough_draws(losses, start_of_it):
    draws = {title: [Draw(loss, 50) for loss in each] for title, each in losses.items()}
    assert sentence(draws, "the burst").startswith(start_of_it)


@pytest.mark.usefixtures("without_curves")
@pytest.mark.parametrize(
    "link", [{"schemes": "exact.paper", "loss": 33, "burst": 0}, {"schemes": "exact.reed-solomon", "loss": 40}]
)
def test_the_answer_is_of_the_pictures_on_screen(link):
    page = start(view="compare", **link)
    found, said = medians(page), page.info[0].value
    assert [link["loss"] < loss for loss in found.values()] == [each["holes"] is None for each in pictures(page)]
    assert re.findall("“(.*?)”", said) == ["2D code, exact decoder"]
    assert f"{found['2D code, exact decoder']}%" in said
    assert not re.search("whole|rival", said)


@pytest.mark.usefixtures("without_curves")
def test_the_random_loss_and_the_draw_only_move_the_mark(monkeypatch):
    page = start(view="compare", schemes="exact.none")
    before = medians(page), page.info[0].value
    assert "limit 41%" in chart(page)
    monkeypatch.setattr(giving_up, "giving_up_loss", None)
    page.slider(key="loss").set_value(70).run()
    next(button for button in page.button if button.label == "New draw").click().run()
    assert (medians(page), page.info[0].value) == before
    assert "--end: 80; --slider: 70" in chart(page)


@pytest.mark.usefixtures("without_curves", "empty_cache")
def test_each_bar_is_drawn_as_soon_as_it_is_known(monkeypatch):
    bars, usual = [], lasting.chart

    def counting(*arguments):
        bars.append(usual(*arguments).count('class="bar"'))
        return usual(*arguments)

    monkeypatch.setattr(lasting, "chart", counting)
    start(view="compare", schemes="none.reed-solomon", tile=32).run()
    assert bars == [0, 1, 2, 2]


@pytest.mark.usefixtures("without_curves")
def test_ones_own_code_stands_beside_the_default_code():
    link = {"view": "compare", "schemes": "exact", "burst": 0}
    page = start(**link, code="own", n=2, mu1=1, mu2=1)
    own, default = medians(page).values()
    assert own < default == pytest.approx(medians(start(**link))["2D code, exact decoder"], abs=1)
    assert re.findall(r"(\d+) taps", chart(page)) == ["4", "25"]
    assert [each["holes"] for each in pictures(page)][1] is None
    assert len(medians(start(**link, code="own", n=2, mu1=4, mu2=4))) == 1


@pytest.mark.medium
@pytest.mark.parametrize(
    "link",
    [{"sample": "cat", "paint": "0a4040", "code": "own", "n": 2}, {"against": "burst", "bursts": 1, "interleave": 0}],
)
def test_the_shared_command_writes_the_pages_curves(link, tmp_path, monkeypatch):
    sweeps = []
    monkeypatch.setattr("erasure2d.experiments.sweeps._POINTS", 3)
    monkeypatch.setattr("erasure2d.experiments.sweeps.SWEPT_SCHEMES", ("exact", "blocks"))
    monkeypatch.setattr(curves, "_draw", lambda sweep, _: sweeps.append(sweep))
    page = start(view="compare", schemes="exact.blocks", trials=5, block=128, seed=3, **link)
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(page.button(key="share").click().run().code[-1].value)[1:]) == 0
    text = (tmp_path / "sweep.csv").read_text()
    assert text == sweeps[-1].csv()
    rows = list(csv.DictReader(text.splitlines()))
    assert ("5% of the packets" if "against" in link else "a burst of 13 rows") in rows[0]["other_losses"]
    assert any(row["scheme"] == "exact-default" for row in rows) == ("code" in link)
