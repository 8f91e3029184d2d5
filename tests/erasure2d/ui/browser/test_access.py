"""Every view through axe-core, light and dark, and on a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from benchmarks.harness import settle
from erasure2d.ui.state.settings import ALLOWED

MAIN_VIEWS = ["repair"]
OTHER_LINKS = [
    *(f"view={view}&trials=5" for view in ALLOWED["view"] if view not in MAIN_VIEWS),
    "view=how&part=watch",
    "view=compare&question=sooner",
    "loss=60&sample=unknown",
    "code=file",
]
LINKS = [
    *(f"view={view}" for view in MAIN_VIEWS),
    *(pytest.param(link, marks=pytest.mark.slow) for link in OTHER_LINKS),
]


@pytest.mark.parametrize("link", LINKS)
def test_nothing_serious_and_no_table_too_wide(open_page, link):
    check(open_page(link))


@pytest.mark.slow
@pytest.mark.parametrize("label", ["Share", "More kinds of loss"])
def test_nothing_serious_in_what_a_click_opens(open_page, label):
    page = open_page("")
    page.get_by_text(label).first.click()
    settle(page)
    check(page)


def check(page):
    found = {}
    for scheme, width in (("light", 1440), ("dark", 390)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 700})
        settle(page)
        for violation in Axe().run(page).response["violations"]:
            if violation["impact"] in ("serious", "critical"):
                found[scheme, violation["id"]] = [
                    (node["html"][:150], node["failureSummary"][:200]) for node in violation["nodes"][:3]
                ]
    assert not found, str(found)
    boxes = [table.bounding_box() for table in page.locator("table").all()]
    assert all(box["x"] + box["width"] <= 390 for box in boxes)
