"""A short random walk. `python -m benchmarks.walk` takes a long one."""

from benchmarks.walk import walk


def test_after_a_random_walk_the_page_agrees_with_a_fresh_visit(browser, server):
    assert walk(browser, server.url, actions=25, seed=0).findings == []
