"""What the random visitor of walk.py does. Each action returns a few words on what it did, or raises NotThereError."""

import random
import re
from collections.abc import Callable
from typing import NamedTuple

from playwright.sync_api import Locator, Page

from erasure2d.pictures.png import png_bytes

from .harness import photograph, upload
from .slow_link import Link

PATIENCE_MS = 1500  # for what an action has just opened
SLIDERS = ("loss", "burst", "position", "cross_rows", "cross_y", "cross_columns", "cross_x")
TOGGLES = ("interleave", "inpaint")
# The views in the page's order, with weights.
VIEWS = {"repair": 10, "why": 6, "how": 1, "design": 1, "compare": 1, "budget": 1, "paper": 1}
PICTURES = {f"{w}x{h}.png": png_bytes(photograph(w, h)) for w, h in ((160, 120), (200, 200), (144, 240), (320, 208))}
TRACES = {"rare.txt": b"0 0 0 0 0 0 0 0 0 0 1 0 0\n" * 9, "runs.txt": b"0 0 0 0 0 0 0 1 1 1 0\n" * 9}
FILES = PICTURES | TRACES | {"bad.png": b"no picture"}
CONNECTED = "[data-test-connection-state=CONNECTED]"
CODE_MENU, LOSSES_MENU = ".st-key-code_menu", ".st-key-more_losses"
MENU_BUTTON = "[data-testid=stPopoverButton]"
OPEN_MENU = "[data-testid=stPopoverBody]"
TRACE_UPLOAD = ".st-key-trace_upload"
_PICTURE_CHIP = ".st-key-upload [data-testid=stFileChip]"
_PRESETS = 5  # the first codes of the list. Later ones are slow, or need a file.
_BOX_OF_ONE = """(elements, share) => {
    const usable = elements.filter((each) => each.checkVisibility() && !each.matches(":disabled, :has(:disabled)"));
    const element = usable[Math.floor(share * usable.length)];
    if (!element) return null;
    element.scrollIntoViewIfNeeded();
    const { x, y, width, height } = element.getBoundingClientRect();
    const isOnTop = element.contains(element.getRootNode().elementFromPoint(x + width / 2, y + height / 2));
    return isOnTop ? [x, y, width, height] : null;
}"""

Point = tuple[float, float]


class NotThereError(Exception):
    """The action's target is absent, disabled or covered."""


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def at(self, across: float = 0.5, down: float = 0.5) -> Point:
        return self.x + across * self.width, self.y + down * self.height


def view_button(page: Page, view: str) -> Locator:
    return page.locator(".st-key-view button:visible").nth(list(VIEWS).index(view))


class Walker:
    """It aims the mouse at where a control is now, and does not wait for the page to be still."""

    def __init__(self, page: Page, link: Link, seed: int) -> None:
        self.page = page
        self.link = link
        self.random = random.Random(seed)
        self.may_have_trace = False

    def pause(self) -> None:
        """Up to 1.2 s, and mostly far less."""
        self.page.wait_for_timeout(1200 * self.random.random() ** 7)

    def press_slider_keys(self) -> str:
        name, _, _ = self._slider()
        keys = self.random.choices(["ArrowLeft", "ArrowRight", "PageUp", "PageDown"], k=self.random.randint(1, 3))
        self.page.locator(f".st-key-{name} input").first.focus(timeout=PATIENCE_MS)
        for key in keys:
            self.page.keyboard.press(key)
        return f"{name} {' '.join(keys)}"

    def click_slider(self) -> str:
        name, track, _ = self._slider()
        share = self._slider_share(name)
        self.page.mouse.click(*track.at(share))
        return f"{name} at {share:.0%}"

    def drag_slider(self) -> str:
        name, track, start = self._slider()
        share = self._slider_share(name)
        self._drag(track.at(start), track.at((start + share) / 2), track.at(share))
        return f"{name} to {share:.0%}"

    def drag_slider_and_return(self) -> str:
        name, track, start = self._slider()
        self._drag(track.at(start), track.at(self._slider_share(name)), track.at(start))
        return name

    def drag_handle(self) -> str:
        start = self._box(".st-key-handles-cross button").at(self.random.random(), self.random.random())
        self._drag(start, *self._points_in(".st-key-handles-cross .area"))
        return ""

    def switch_view(self) -> str:
        (view,) = self.random.choices(list(VIEWS), list(VIEWS.values()))
        self._click(view_button(self.page, view))
        return view

    def flip_toggle(self, times: int = 1) -> str:
        name = self.random.choice(TOGGLES)
        self._open_menu(CODE_MENU, ".st-key-code")
        point = self._box(f".st-key-{name} label:has(input)").at(0.1)
        for _ in range(times):
            self.page.mouse.click(*point, delay=self.random.uniform(0, 100))
        return name

    def flip_toggle_twice(self) -> str:
        return self.flip_toggle(times=2)

    def choose_sample(self) -> str:
        return self._choose("sample")

    def choose_code(self) -> str:
        self._open_menu(CODE_MENU, ".st-key-code")
        return self._choose("code", most=_PRESETS)

    def press_any_menu(self) -> str:
        return self._click(MENU_BUTTON)

    def draw_anew(self) -> str:
        return self._click(self.page.locator("button", has_text="New draw"))

    def press_remedy(self) -> str:
        return self._click(".st-key-advice button")

    def paint(self) -> str:
        self._drag(*self._points_in(".st-key-paint-canvas canvas"))
        return ""

    def undo(self) -> str:
        return self._click(".st-key-undo button")

    def clear(self) -> str:
        return self._click(".st-key-clear button")

    def upload_picture(self) -> str:
        return self._upload(self.random.choice(list(PICTURES)), ".st-key-upload")

    def replace_picture(self) -> str:
        self._box(_PICTURE_CHIP)
        return self.upload_picture()

    def upload_bad_file(self) -> str:
        return self._upload("bad.png", ".st-key-upload")

    def remove_picture(self) -> str:
        return self._click(f"{_PICTURE_CHIP} button")

    def give_trace(self) -> str:
        self._open_menu(LOSSES_MENU, TRACE_UPLOAD)
        self.may_have_trace = True
        return self._upload(self.random.choice(list(TRACES)), TRACE_UPLOAD)

    def remove_trace(self) -> str:
        if not self.may_have_trace:
            raise NotThereError
        self._open_menu(LOSSES_MENU, TRACE_UPLOAD)
        menu = self.page.locator(OPEN_MENU)
        return self._click(menu.get_by_role("button", name=re.compile("remove", re.IGNORECASE)))

    def cut_link(self) -> str:
        self._while_cut(self.pause)
        return ""

    def paint_while_cut(self) -> str:
        self._box(".st-key-paint-canvas canvas")
        self._while_cut(self.paint)
        return ""

    def _while_cut(self, action: Callable[[], object]) -> None:
        self.link.cut()
        try:
            self.page.locator(CONNECTED).wait_for(state="detached", timeout=PATIENCE_MS)
            action()
        finally:
            self.link.mend()

    def _box(self, target: str | Locator) -> Box:
        """Of one of the matching elements, by chance."""
        elements = self.page.locator(target) if isinstance(target, str) else target
        if not (box := elements.evaluate_all(_BOX_OF_ONE, self.random.random())):
            raise NotThereError
        return Box(*box)

    def _click(self, target: str | Locator) -> str:
        self.page.mouse.click(*self._box(target).at())
        return ""

    def _points_in(self, target: str) -> list[Point]:
        box = self._box(target)
        return [box.at(self.random.uniform(0.1, 0.9), self.random.uniform(0.1, 0.9)) for _ in range(2)]

    def _drag(self, start: Point, *way: Point) -> None:
        self.page.mouse.move(*start)
        self.page.mouse.down()
        for point in way:
            self.page.mouse.move(*point)
        self.pause()  # so that answers also arrive while the mouse is down
        self.page.mouse.up()

    def _slider(self) -> tuple[str, Box, float]:
        """The name of a slider on the page, its track, and how far along its thumb is."""
        shares = self.page.evaluate(
            """(names) => names.flatMap((name) => {
                const input = document.querySelector(`.st-key-${name} input`);
                return input ? [[name, (input.value - input.min) / (input.max - input.min)]] : [];
            })""",
            list(SLIDERS),
        )
        if not shares:
            raise NotThereError
        name, share = self.random.choice(shares)
        return name, self._box(self.page.locator(f".st-key-{name} input").locator("xpath=../../..")), share

    def _slider_share(self, name: str) -> float:
        """Heavy losses all give much the same verdict, so they are left out."""
        return self.random.uniform(0, 0.55 if name in ("loss", "burst") else 1)

    def _choose(self, name: str, most: int = 10) -> str:
        self._click(f".st-key-{name} input")
        options = self.page.get_by_role("option")
        options.first.wait_for(timeout=PATIENCE_MS)
        index = self.random.randrange(min(most, options.count()) or 1)
        self._click(options.nth(index))
        return f"option {index}"

    def _upload(self, name: str, within: str) -> str:
        self._box(f"{within} [data-testid=stFileUploaderDropzone]")
        upload(self.page, name, FILES[name], within)
        return name

    def _open_menu(self, menu: str, content: str) -> None:
        """The menu is left open, so later actions also meet a page with an open menu."""
        if not self.page.locator(content).is_visible():
            self._click(f"{menu} {MENU_BUTTON}")
            self.page.locator(content).wait_for(timeout=PATIENCE_MS)


ACTIONS: dict[Callable[[Walker], str], float] = {  # with their weights
    Walker.press_slider_keys: 8,
    Walker.click_slider: 8,
    Walker.drag_slider: 8,
    Walker.drag_slider_and_return: 4,
    Walker.drag_handle: 10,
    Walker.switch_view: 10,
    Walker.flip_toggle: 5,
    Walker.flip_toggle_twice: 5,
    Walker.choose_sample: 3,
    Walker.choose_code: 3,
    Walker.press_any_menu: 3,
    Walker.draw_anew: 4,
    Walker.press_remedy: 6,
    Walker.paint: 6,
    Walker.undo: 4,
    Walker.clear: 3,
    Walker.upload_picture: 2,
    Walker.replace_picture: 5,
    Walker.upload_bad_file: 1,
    Walker.remove_picture: 5,
    Walker.give_trace: 1,
    Walker.remove_trace: 4,
    Walker.cut_link: 0.4,
    Walker.paint_while_cut: 0.8,
}
