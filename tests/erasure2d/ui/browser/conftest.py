"""A real server and Chromium."""

import os

import pytest
from playwright.sync_api import expect

from benchmarks.harness import chromium, find_chromium, serve, settle, visit

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def browser():
    if not find_chromium() and not os.environ.get("CI"):
        pytest.skip("no browser: install chromium, or name one in CHROMIUM")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def server():
    with serve(NUMBA_THREADING_LAYER="workqueue") as server:
        yield server


@pytest.fixture
def open_page(browser, server):
    pages = []

    def open_page(query="", **options):
        pages.append(visit(browser, f"{server.url}?{query}", **options))
        settle(pages[-1])
        return pages[-1]

    yield open_page
    for page in pages:
        assert page.locator("[data-testid=stException]").count() == 0
        page.close()
