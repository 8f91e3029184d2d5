"""What a visitor with an empty cache must fetch."""

import pytest

from benchmarks.harness import APP, serve, settle, visit
from benchmarks.slow_link import slow_link

pytestmark = pytest.mark.slow


def bytes_of_a_first_visit(browser, url):
    with slow_link(url, bits_per_second=None, round_trip=0) as link, visit(browser, link.url) as page:
        settle(page)
        page.get_by_text("Restored bit for bit.").wait_for()
        return link.bytes_down


def test_through_the_command_it_is_under_2_mb(browser):
    with serve(APP) as server:
        assert bytes_of_a_first_visit(browser, server.url) < 2e6


def test_through_streamlit_run_it_is_too(browser, server):
    assert bytes_of_a_first_visit(browser, server.url) < 2e6
