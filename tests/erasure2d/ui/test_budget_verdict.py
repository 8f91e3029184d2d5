"""On a budget: the verdict follows the picture, names the cause, and offers what does better."""

import math
import random
import re

import numpy as np
import pytest

from benchmarks.text_page import text_page
from erasure2d import sample_picture
from erasure2d.experiments.grades import Grade, flattery, grade
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state.settings import ALLOWED, Settings
from erasure2d.ui.state.uploads import Upload
from erasure2d.ui.views.budget import remedies
from erasure2d.ui.views.budget.scene import BudgetScene
from tests.erasure2d.cli.calls import wait_until

from .script import PLACES, go_to, start

WORDS = ["too few arrived", "is badly blurred", "is blurred", "a little soft", "is sharp", "bit for bit"]
ALERTS = ["warning", "warning", "warning", "info", "success", "success"]


@pytest.fixture(scope="module")
def own_cache():
    """So that the empty curves reach no other file's tests."""
    return type(shared_cache._cache)()


@pytest.fixture(autouse=True)
def _no_curves(monkeypatch, own_cache):
    monkeypatch.setattr(shared_cache, "_cache", own_cache)
    monkeypatch.setattr(BudgetScene, "curves", lambda *_: {})
    monkeypatch.setattr("erasure2d.ui.views.budget.chart.show", lambda *_: None)


def verdict(page):
    (alert,) = (*page.success, *page.info, *page.warning)
    return alert


def shown_psnr(page):
    caption = page.caption[2].value
    found = re.match(r"([\d.]+) dB", caption)
    return float(found[1]) if found else math.inf if caption.startswith("Bit for bit") else -math.inf


def offers(page):
    return {button.label: button for button in page.button if button.label.startswith(("Send ", "Plan for"))}


@pytest.mark.parametrize(
    ("link", "alert", "words"),
    [
        ({"loss": 90, "burst": 0}, "warning", "badly blurred, and small text is illegible.** The cause is the loss"),
        ({"budget": 24}, "info", "good, but a little soft.** The cause is the budget: all that was sent is back."),
        ({"budget": 12, "loss": 45, "burst": 0}, "warning", "The main cause is the budget, though loss took 1 of"),
        ({"budget": 2048}, "success", "bit for bit.** Sending"),
        ({"budget": 768, "loss": 20}, "success", "is sharp.** Sending"),
    ],
)
def test_the_picture_sets_the_verdict_however_many_layers_arrived(link, alert, words):
    shown = verdict(start(view="budget", **link))
    assert (shown.type, words in shown.value) == (alert, True), shown.value


@pytest.mark.medium
@pytest.mark.parametrize(
    ("picture", "scenes"),
    [
        ("astronaut", 14),
        ("text", 10),
        *(pytest.param(name, 60, marks=pytest.mark.slow) for name in ("rocket", "chart")),
    ],
)
def test_a_worse_picture_never_gets_a_milder_verdict(picture, scenes, monkeypatch):
    monkeypatch.setattr(remedies, "find", lambda *_: [])
    monkeypatch.setattr(BudgetScene, "marks", lambda *_: {})
    pixels = (
        np.pad(text_page(600, 300), (0, 200), constant_values=255) if picture == "text" else sample_picture(picture)
    )
    page = start(view="budget").file_uploader(key="upload").upload("a.png", png_bytes(pixels)).run()
    dice, seen = random.Random(0), []
    for _ in range(scenes):
        page.session_state["budget"] = dice.choice([2, 3, 4, 8, 24, 64, 128])
        page.session_state["loss"], page.session_state["planned_loss"] = dice.randrange(95), dice.choice([0, 20, 50])
        if page.run().error:  # too small a budget for that much repair
            continue
        alert = verdict(page)
        (mildness,) = (index for index, words in enumerate(WORDS) if words in alert.value)
        assert alert.type == ALERTS[mildness]
        seen.append((shown_psnr(page), mildness))
    in_order = [mildness for _, mildness in sorted(seen)]
    assert in_order == sorted(in_order)
    assert len(set(in_order)) >= 3


@pytest.mark.parametrize(("psnr", "expected"), [(None, 0), (20.9, 1), (21, 2), (28.9, 2), (29, 3), (35, 4), (99, 4)])
def test_both_sides_of_each_grade(psnr, expected):
    assert (grade(psnr, flattery=2), grade(math.inf, flattery=99)) == (expected, Grade.EXACT)


def test_blank_paper_and_faint_ink_are_taken_out_of_the_grade():
    squares = (np.indices((160, 160)).sum(axis=0) % 2 * 255).astype(np.uint8)
    assert flattery(squares) == flattery(squares * 0) == flattery(squares[:1, :1]) == 0
    assert flattery(np.pad(squares, ((0, 0), (0, 1440)))) == pytest.approx(10)
    assert flattery(np.pad(squares, ((0, 1440), (0, 0)))) == pytest.approx(10)
    assert flattery(np.dstack([squares // 5, squares * 0 + 255])) == pytest.approx(20 * math.log10(5))
    assert flattery(squares.astype(np.uint16)) == pytest.approx(20 * math.log10(257))


def test_illegible_text_is_told_with_the_budget_that_makes_it_exact():
    screenshot = np.pad(text_page(900, 300), ((0, 800), (0, 100)), constant_values=255)
    page = start(view="budget", budget=3).file_uploader(key="upload").upload("a.png", png_bytes(screenshot)).run()
    assert shown_psnr(page) > 19
    assert "small text is illegible.** Blank or faint parts flatter its dB" in page.warning[0].value
    (button,) = (button for label, button in offers(page).items() if label.endswith("kB: bit for bit"))
    assert "bit for bit" in button.click().run().success[0].value


def found(picture=None, **changes):
    upload = picture and Upload("a.png", str(hash(picture)), picture)
    return remedies.find(BudgetScene(Scene(Settings(**changes), upload, None)))


def test_a_page_of_text_in_16_kb_is_offered_the_least_budget_that_is_exact():
    assert found(png_bytes(text_page()), budget=16)[-1] == ({"budget": 48}, math.inf)


@pytest.mark.medium
def test_a_blurred_screenshot_is_offered_the_least_budget_that_is_sharp_before_the_exact_one():
    pixels = np.dstack([text_page(700, 400)] * 3)
    pixels[:200, :200] = sample_picture()[:200, :200]
    screenshot = png_bytes(pixels)
    sharp, exact = found(screenshot, budget=12)[-2:]
    sizes = ALLOWED["budget"]
    grades = []
    for size in (sizes[sizes.index(sharp.changes["budget"]) - 1], sharp.changes["budget"]):
        tried = BudgetScene(Scene(Settings(budget=size), Upload("a.png", "a shot", screenshot), None))
        grades.append(tried.grade(tried.psnr()))
    assert (grades, exact.psnr) == ([Grade.SOFT, Grade.SHARP], math.inf)


@pytest.mark.parametrize("size", [4, 8])
def test_where_neither_helps_alone_the_plan_and_the_budget_are_offered_together(size):
    page = start(view="budget", loss=90, budget=size)
    ((label, button),) = offers(page).items()
    assert label.startswith("Plan for 90% loss and send")
    assert shown_psnr(button.click().run()) == float(re.search(r"([\d.]+) dB", label)[1]) > 19


def test_the_advice_plans_for_about_what_is_lost():
    planned, larger = remedies.find(BudgetScene(Scene(Settings(loss=40), None, None)))
    assert (planned.changes, larger.changes) == ({"planned_loss": 55}, {"budget": 256})


@pytest.mark.parametrize(
    ("link", "words"),
    [({}, "goes as **layers**"), ({"budget": 1}, "too little to divide"), ({"sample": "chart"}, "one lossless file")],
)
def test_the_introduction_says_how_the_picture_goes(link, words):
    assert any(words in text for text in start(view="budget", **link).markdown.values)


def test_nothing_is_offered_for_a_sharp_picture_nor_where_nothing_helps():
    assert found() == found(loss=100) == found(sample="chart") == []
    assert [list(remedy.changes) for remedy in found(budget=24)] == [["budget"]]


@pytest.mark.parametrize(
    "link", [{"loss": 75}, {"loss": 90, "burst": 0, "budget": 8}, {"budget": 6, "planned_loss": 70}]
)
def test_taking_the_advice_gives_the_promised_picture_and_no_harsher_verdict(link):
    page = start(view="budget", **link)
    wait_until(lambda: offers(page.run()))
    before, alert = shown_psnr(page), verdict(page).type
    for label in list(offers(page)):
        again = start(view="budget", **link)
        offers(again)[label].click().run()
        assert before < shown_psnr(again) == float(re.search(r"([\d.]+) dB", label)[1])
        assert ALERTS.index(verdict(again).type) >= ALERTS.index(alert)


@pytest.mark.parametrize(
    ("link", "rivals"),
    [({"loss": 0, "burst": 0}, ["equal protection", "no code"]), ({"loss": 50}, []), ({"loss": 100}, [])],
)
def test_a_better_rival_is_named(link, rivals):
    page = start(view="budget", **link)
    told = " ".join(text for text in page.run().markdown.values if text.startswith("Better than ours"))
    assert re.findall(r"(equal protection|no code) \(\d\d\.\d dB\)", told) == rivals


@pytest.mark.medium
def test_on_the_whole_page_whole_means_that_every_pixel_is_back(monkeypatch):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    page, uses = start(loss=30, budget=4), set()
    for place in PLACES:
        go_to(page, place)
        for element in page.main:
            uses |= set(re.findall(r"\bwhole\b.{0,11}", str(getattr(element, "proto", "")), re.IGNORECASE))
    assert {use for use in uses if not use.startswith(("Whole; ", "Whole at the end"))} <= {"whole numbers ou"}
