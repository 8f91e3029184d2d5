"""A real server and Chromium."""

import os

import pytest
from playwright.sync_api import expect

from benchmarks.harness import chromium, find_chromium, serve, settle, visit

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def errors_so_far():
    return []


@pytest.fixture(autouse=True)
def script_errors(errors_so_far):
    """Of every page that a test opens. A test that expects some must clear the list."""
    errors_so_far.clear()
    yield errors_so_far
    assert errors_so_far == []


@pytest.fixture(scope="session")
def browser(errors_so_far):
    if not find_chromium() and not os.environ.get("CI"):
        pytest.skip("no browser: install chromium, or name one in CHROMIUM")
    with chromium() as browser:
        new_page = browser.new_page

        def watched_page(**options):
            page = new_page(**options)
            page.on("pageerror", lambda error: errors_so_far.append(error.stack or str(error)))
            return page

        browser.new_page = watched_page
        yield browser


@pytest.fixture(scope="session")
def server():
    with serve(NUMBA_THREADING_LAYER="workqueue") as server:
        yield server


@pytest.fixture(scope="session")
def shared_tab(browser):
    """It keeps Streamlit's scripts compiled, and so loads the page in half the time of a new one."""
    with visit(browser, "about:blank") as tab:
        yield tab


def exceptions_shown(page):
    return page.locator("[data-testid=stException]").or_(page.get_by_text("a bug in erasure2d")).all_inner_texts()


@pytest.fixture
def open_page(shared_tab, server):
    """Opens a link in the shared tab. Each load is a new session on the server, with no settings or uploads."""

    def open_page(query="", width=1440, height=900):
        assert exceptions_shown(shared_tab) == []
        shared_tab.emulate_media(color_scheme="light")
        shared_tab.set_viewport_size({"width": width, "height": height})
        shared_tab.goto(f"{server.url}?{query}")
        settle(shared_tab)
        return shared_tab

    yield open_page
    exceptions = exceptions_shown(shared_tab)
    shared_tab.goto(f"{server.url}_stcore/health")  # ends the session; a page of the same site keeps the scripts
    assert exceptions == []


@pytest.fixture
def new_visitor(browser, server):
    """Opens a link in a window of its own, with no history and nothing stored."""
    pages = []

    def new_visitor(query="", **options):
        pages.append(visit(browser, f"{server.url}?{query}", **options))
        settle(pages[-1])
        return pages[-1]

    yield new_visitor
    for page in pages:
        with page:
            assert exceptions_shown(page) == []
