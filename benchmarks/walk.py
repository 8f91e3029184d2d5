"""A seeded random walk over the page, on a delayed link. At each rest the page must agree with a fresh visit.

The seed fixes the visitor's choices, but not the timing. So two walks with one seed can part ways.
"""

import argparse
import time
from collections import Counter, deque
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

from playwright.sync_api import Browser, Error, Page

from .harness import chromium, serve, settle, upload, visit
from .slow_link import slow_link
from .walk_actions import (
    ACTIONS,
    CODE_MENU,
    CONNECTED,
    FILES,
    LOSSES_MENU,
    MENU_BUTTON,
    OPEN_MENU,
    PATIENCE_MS,
    PICTURES,
    SLIDERS,
    TOGGLES,
    TRACE_UPLOAD,
    TRACES,
    NotThereError,
    Walker,
    view_button,
)

_START = "trials=5"  # so that Compare's curves are cheap
_WINDOW = (1280, 720)  # small, as Chromium draws it without a graphics card
_REST_MS = 60_000
_MOST_SKIPS = 300  # in a row. Then nothing on the page can be used.
# Fading and spinning would take CPU time from the walk.
_NO_ANIMATIONS = """
    document.adoptedStyleSheets = [new CSSStyleSheet()];
    document.adoptedStyleSheets[0].replaceSync("* { animation: none !important; transition: none !important; }");"""
_NOTE_ERROR_BOXES = """
    window.errorBoxes = new Set();
    new MutationObserver(() => {
        for (const box of document.querySelectorAll("[data-testid=stException], [data-testid=stAlert]")) {
            const isBug = box.dataset.testid === "stException" || box.textContent.includes("a bug in erasure2d");
            if (isBug) errorBoxes.add(box.textContent.slice(0, 200));
        }
    }).observe(document, { childList: true, characterData: true, subtree: true });"""
_IS_AT_REST = f"""() => {{
    const idle = document.querySelector("{CONNECTED}[data-test-script-state=notRunning]")
        && document.querySelector(".st-key-view")
        && !document.querySelector("[data-testid=stSkeleton], [data-testid=stFileChipIconSpinner]")
        && [...document.querySelectorAll("tiled-picture")].every((picture) => picture.querySelector("canvas"))
        && [...document.images].every((image) => image.complete);
    if (!idle) window.busyAt = performance.now();
    return performance.now() - window.busyAt > 500;
}}"""
_READ_PAGE = """(names) => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const alerts = all(".st-key-verdict").length ? ".st-key-verdict [data-testid=stAlert]" : "[data-testid=stAlert]";
    const inputs = names.flatMap((name) => all(`.st-key-${name} input`).map((input) => [name, input]));
    const shownBy = (input) => (input.type === "checkbox" ? input.checked : input.value);
    return {
        verdict: all(alerts).map((alert) => alert.innerText.replace(/\\s+/g, " ")),
        controls: Object.fromEntries(inputs.map(([name, input]) => [name, shownBy(input)])),
    };
}"""
_DIGESTS = """(canvases) => canvases.map((canvas) => {
    if (!canvas.width || !canvas.height) return 0;
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let digest = 0; // of where the canvas is drawn on, and 0 if it is blank
    for (let at = 3; at < data.length; at += 4) if (data[at]) digest = (Math.imul(digest, 31) + at) >>> 0;
    return digest;
})"""
_LISTED = "[data-testid=stFileChip]:not([aria-invalid]) [data-testid=stFileChipName]"  # without failed uploads


class Finding(NamedTuple):
    kind: str
    detail: str


class Walk:
    """The counts and findings of a walk. `fresh` is a tab that reaches the server with no delay."""

    def __init__(self, walker: Walker, fresh: Page, server_url: str) -> None:
        self.actions: Counter[str] = Counter()
        self.rests = 0
        self.findings: list[Finding] = []
        self._walker, self._page, self._fresh, self._server_url = walker, walker.page, fresh, server_url
        self._last_actions: deque[str] = deque(maxlen=15)
        self._script_errors: list[str] = []
        for page in (self._page, fresh):
            page.add_init_script(_NO_ANIMATIONS + _NOTE_ERROR_BOXES)
            page.on("pageerror", lambda error: self._script_errors.append(error.stack or error.message))

    def run(self, actions: int) -> None:
        self._load(_START)
        while (left := actions - self.actions.total()) > 0:
            self._page.set_default_timeout(PATIENCE_MS)
            is_stuck = not all(self._act() for _ in range(min(left, self._walker.random.randint(5, 35))))
            self._page.set_default_timeout(_REST_MS)
            self._rest([Finding("stuck", "no control can be used")] if is_stuck else [])

    def _load(self, query: str) -> None:
        self._page.goto(f"{self._walker.link.url}?{query}")
        self._walker.may_have_trace = False
        settle(self._page)

    def _act(self) -> bool:
        """Does one action, and returns whether any was possible."""
        for action in self._walker.random.choices(list(ACTIONS), list(ACTIONS.values()), k=_MOST_SKIPS):
            try:
                words = action(self._walker)
            except (NotThereError, Error):
                if self._page.locator(f"[role=dialog], [role=listbox], {OPEN_MENU}").count():  # These cover the rest.
                    self._page.keyboard.press("Escape")
                continue
            self.actions[action.__name__] += 1
            self._last_actions.append(f"{action.__name__} {words}".strip())
            self._walker.pause()
            return True
        return False

    def _rest(self, findings: list[Finding]) -> None:
        self.rests += 1
        query = _query(self._page)
        try:
            _wait_for_rest(self._page)
            query = _query(self._page)
            findings.extend(self._check(query))
        except Error as error:
            findings.append(Finding("stuck", error.message[:300]))
        for page in (self._page, self._fresh):
            findings += [Finding("error box", text) for text in page.evaluate("[...(window.errorBoxes ?? [])]")]
        self._fresh.goto(f"{self._server_url}_stcore/health")  # ends its session, and keeps the scripts compiled
        findings += [Finding("script error", text) for text in dict.fromkeys(self._script_errors)]
        self._script_errors.clear()
        if findings:
            self.findings += findings
            for kind, detail in findings:
                print(f"{kind}: {detail}")
            print(f"  at action {self.actions.total()}, ?{urlencode(query)}")
            print(f"  after {'; '.join(self._last_actions)}", flush=True)
            # A new session, so that one fault is not counted again at every rest.
            self._load(urlencode({name: value for name, value in query.items() if name != "own"}))
        self._last_actions.append("(rest)")

    def _check(self, query: dict[str, str]) -> Iterator[Finding]:
        page = self._page
        held = page.locator("html[data-held]")
        if held.count():  # A busy browser may only be late in drawing.
            _wait_for_rest(page)
        if held.count():
            yield Finding("still held", "<html> has data-held")
        if any(page.locator(".st-key-paint-canvas canvas").evaluate_all(_DIGESTS)):
            yield Finding("stroke not counted", "it is still on the paint canvas")
        shown = _shown(page)
        picture = next(iter(page.locator(f".st-key-upload {_LISTED}").all_text_contents()), None)
        # A file that the page says is gone stays in the address.
        kinds = {kind for kind in ("picture", "trace") if page.locator(f".st-key-without-{kind}").count()}
        is_menu_needed = self._walker.may_have_trace
        trace = self._trace_in_use() if is_menu_needed else None
        kinds |= {kind for kind, is_used in (("picture", picture in PICTURES), ("trace", trace)) if is_used}
        if kinds != set(filter(None, query.get("own", "").split("."))):
            yield Finding("own in the address", f"own={query.get('own', '')}, but the files are {picture} and {trace}")
        self._visit_afresh(query, picture, trace)
        if shown != _shown(self._fresh):  # a busy browser may only be late in drawing
            _wait_for_rest(self._fresh)
            shown = shown if is_menu_needed else _shown(page)
        for kind, fresh in _shown(self._fresh).items():
            if shown[kind] != fresh:
                yield Finding(kind, f"{shown[kind]}, but a fresh visit with {picture} and {trace} has {fresh}")

    def _trace_in_use(self) -> str | None:
        """Only a menu in Repair names it, so the walk goes on from there."""
        _open_losses_menu(self._page)
        texts = self._page.locator(OPEN_MENU).locator(f"[data-testid=stMarkdown], {_LISTED}").all_text_contents()
        trace = next((name for text in texts for name in TRACES if name in text), None)
        self._walker.may_have_trace = trace is not None
        _close_menus(self._page)
        return trace

    def _visit_afresh(self, query: dict[str, str], picture: str | None, trace: str | None) -> None:
        page = self._fresh
        page.goto(f"{self._server_url}?{urlencode(query)}")
        _wait_for_rest(page)
        if picture:
            upload(page, picture, FILES[picture])
            page.locator(f".st-key-upload {_LISTED}").wait_for(state="attached")
            _wait_for_rest(page)
        if trace:
            _open_losses_menu(page)
            upload(page, trace, FILES[trace], TRACE_UPLOAD)
            page.locator(OPEN_MENU).get_by_text(trace).first.wait_for()
            _wait_for_rest(page)
            _close_menus(page)
            _open_view(page, query.get("view", "repair"))


def _query(page: Page) -> dict[str, str]:
    return dict(parse_qsl(urlsplit(page.url).query, keep_blank_values=True))


def _wait_for_rest(page: Page) -> None:
    """As `settle`, but also connected and with no upload under way."""
    page.evaluate("window.busyAt = performance.now()")
    page.wait_for_function(_IS_AT_REST, timeout=_REST_MS, polling=30)


def _shown(page: Page) -> dict[str, Any]:
    """The verdict, the controls' values and the holes. In a view with no `verdict` key, all messages count as one."""
    holes = page.locator("tiled-picture canvas").evaluate_all(_DIGESTS)
    _close_menus(page)
    for button in page.locator(f"{CODE_MENU} {MENU_BUTTON}").all():  # The switches are drawn only in the open menu.
        button.dispatch_event("click")
        page.locator(f"{OPEN_MENU} input").first.wait_for(state="attached")
        _wait_for_rest(page)  # Streamlit loads the code of a switch when it first draws one.
    shown = {**page.evaluate(_READ_PAGE, [*SLIDERS, *TOGGLES]), "holes": holes}
    _close_menus(page)
    return shown


def _close_menus(page: Page) -> None:
    page.locator(f"{MENU_BUTTON}[aria-expanded=true]").evaluate_all("(all) => all.forEach((each) => each.click())")
    page.locator(OPEN_MENU).first.wait_for(state="hidden")
    _wait_for_rest(page)  # Some menus tell the server.


def _open_view(page: Page, view: str) -> None:
    if _query(page).get("view", "repair") != view:
        view_button(page, view).click()
        _wait_for_rest(page)


def _open_losses_menu(page: Page) -> None:
    _open_view(page, "repair")
    page.locator(f"{LOSSES_MENU} {MENU_BUTTON}:visible").click()
    page.locator(TRACE_UPLOAD).wait_for()
    _wait_for_rest(page)


def walk(browser: Browser, server_url: str, actions: int, seed: int = 0, round_trip: float = 0.15) -> Walk:
    """Prints each finding as it comes."""
    with (
        slow_link(server_url, None, round_trip) as link,
        visit(browser, "about:blank", *_WINDOW) as page,
        visit(browser, "about:blank", *_WINDOW) as fresh,
    ):
        result = Walk(Walker(page, link, seed), fresh, server_url)
        result.run(actions)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actions", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--round-trip", type=float, default=0.15, help="in seconds")
    options = parser.parse_args()
    with serve() as server, chromium() as browser:
        start = time.perf_counter()
        result = walk(browser, server.url, options.actions, options.seed, options.round_trip)
        seconds = time.perf_counter() - start
    kinds = Counter(finding.kind for finding in result.findings)
    for title, counts in (("actions", result.actions), ("findings", kinds)):
        print(f"\n{counts.total():,} {title}")
        for kind, count in counts.most_common():
            print(f"{count:7,} {kind}")
    never_done = [action.__name__ for action in ACTIONS if action.__name__ not in result.actions]
    print(f"\nnever done: {', '.join(never_done) or 'none'}")
    print(f"{result.rests} rests, {seconds:.0f} s in all")


if __name__ == "__main__":
    main()
