"""Every view on four screens: its verdict is in sight, and nothing is cut off or overlaps. And by keyboard."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.harness import photograph, settle, upload
from erasure2d.pictures.png import png_bytes

from .actions import fits, open_menu, pictures, slider

pytestmark = pytest.mark.slow
SCREENS = [(1024, 768), (1280, 720), (390, 664), (320, 568)]
WITH_A_VERDICT = [
    "loss=45",
    "view=why",
    "view=design",
    "view=design&code=3/4&loss=40",
    "view=compare&trials=5",
    "view=compare&question=sooner",
    "view=budget&loss=50",
    "view=paper&example=3",
]
WITHOUT = ["view=how&weights=1", "view=how&part=sent", "view=how&part=watch", "view=paper&example=own"]

# The elements that stick out of what holds them, and the pairs that lie over each other.
_FAULTS = """() => {
    const inputs = "input:not([type=range], [type=file], [type=radio], [type=checkbox]), textarea";
    const kinds = `p:not(:has(.katex)), .katex-html > *, img, button, table, ${inputs}`;
    const meantToOverlap = "[data-testid=stSlider], [data-testid=stElementToolbar], .st-key-dock, .katex *";
    const isSeen = (each) => each.checkVisibility({ visibilityProperty: true, opacityProperty: true });
    const shown = [...document.querySelectorAll(`[data-testid=stMain] :is(${kinds})`)].filter(isSeen);
    const box = (each) => {
        if (each.tagName !== "P") return each.getBoundingClientRect();
        const text = document.createRange();
        text.selectNodeContents(each);
        return text.getBoundingClientRect();
    };
    const name = (each) => (each.textContent || each.ariaLabel || each.alt || each.tagName).slice(0, 40);
    const faults = [];
    shown.forEach((each, index) => {
        const own = box(each), holder = each.closest("[data-testid=stColumn], [data-testid=stExpander]");
        const edge = Math.min(innerWidth, holder?.getBoundingClientRect().right || innerWidth);
        if (own.width > 2 && own.right > edge + 1) faults.push(`cut off: ${name(each)}`);
        for (const other of shown.slice(index + 1)) {
            if (each.closest(meantToOverlap) || other.closest(meantToOverlap)) continue;
            const theirs = box(other);
            const across = Math.min(own.right, theirs.right) - Math.max(own.left, theirs.left);
            const down = Math.min(own.bottom, theirs.bottom) - Math.max(own.top, theirs.top);
            if (across > 3 && down > 3 && !each.contains(other)) faults.push(`overlap: ${name(each)}; ${name(other)}`);
        }
    });
    return faults;
}"""


def faults_on_each_screen(page, has_verdict):
    faults = {}
    for width, height in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        page.locator("[data-testid=stMain]").evaluate("main => main.scrollTo(0, 0)")
        settle(page)
        found = page.evaluate(_FAULTS)
        if has_verdict and width > 640 and not fits(page, page.locator("[data-testid=stAlert]").first):
            found.append("the verdict is out of sight")
        faults |= {width: found} if found else {}
    return faults


@pytest.mark.parametrize("link", WITH_A_VERDICT + WITHOUT)
def test_every_view_fits(open_page, link):
    page = open_page(link)
    for opener in page.get_by_text(re.compile("^Run to the end")).all():
        opener.click()
    assert not (faults := faults_on_each_screen(page, link in WITH_A_VERDICT)), str(faults)


_TOO_WIDE = """(box, choices) => {
    const ruler = document.createElement("canvas").getContext("2d");
    const style = getComputedStyle(box);
    ruler.font = `${style.fontSize} ${style.fontFamily}`;
    const room = box.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
    return choices.filter((choice) => ruler.measureText(choice).width > room);
}"""


@pytest.mark.parametrize("link", ["", "code=1/2", "view=budget", "view=paper&example=own&code=typed"])
def test_every_choice_fits_its_select_box(open_page, link):
    page, too_wide = open_page(link, width=1024, height=2400), []  # so tall, as scrolling closes a list
    holder = open_menu(page, "Code") if link == "code=1/2" else page
    for box in holder.locator("[data-testid=stSelectbox] input:visible:enabled").all():
        box.click()
        page.get_by_role("option").first.wait_for()
        too_wide += box.evaluate(_TOO_WIDE, page.get_by_role("option").all_inner_texts())
        page.get_by_role("option", selected=True).click()
    assert too_wide == []


@pytest.mark.parametrize("size", [(1500, 600), (1600, 200), (300, 900)])
def test_a_picture_of_any_shape_leaves_the_verdict_in_sight(open_page, size):
    page, faults = open_page("budget=16"), {}
    upload(page, "a.png", png_bytes(photograph(*size)))
    page.get_by_text(f"{size[0]:,} × {size[1]:,}").wait_for()
    for view in ("Repair", "Why 2D?", "On a budget"):
        page.locator(".st-key-view").get_by_text(view).click()
        faults[view] = faults_on_each_screen(page, has_verdict=True)
    assert not any(faults.values()), str(faults)


def test_the_replay_starts_by_keyboard_with_reduced_motion(new_visitor):
    page = new_visitor("view=why")
    page.emulate_media(reduced_motion="reduce")
    page.get_by_role("button", name="Replay the paper").press("Enter")
    play = page.get_by_role("button", name="Play", exact=True)
    expect(page.get_by_text("Before decoding")).to_be_visible()
    for _ in range(4):
        if not play.evaluate("button => button === document.activeElement"):
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_text(re.compile(r"Step \d+ of"))).to_be_visible()


def test_the_lens_takes_keys_after_a_click_and_shows_no_final_picture_beside_a_paused_film(open_page):
    page = open_page("view=budget", width=390, height=900)
    pictures(page).nth(2).click(position={"x": 1, "y": 1}, force=True)
    page.keyboard.press("ArrowRight")
    expect(page.get_by_text("columns 9 to 59 and rows 0 to 50")).to_be_visible()
    slider(page, "Time").fill("128")
    expect(slider(page, "Time")).to_have_attribute("aria-valuetext", re.compile("128 packets sent"))
    expect(pictures(page).last).to_be_hidden()
    caption = page.locator(":has(> .st-key-overlaid-restored) + *")
    assert caption.evaluate("caption => caption.scrollHeight <= caption.clientHeight + 1")
