import logging

import pytest

from erasure2d.ui.serving import memory, memory_limits, shared_cache


@pytest.fixture
def empty_cache(monkeypatch):
    monkeypatch.setattr(shared_cache, "_cache", type(shared_cache._cache)())


@pytest.fixture(autouse=True)
def _a_roomy_server(monkeypatch, tmp_path_factory):
    """Whatever machine the tests run on, and however large their own process has grown."""
    monkeypatch.setenv("ERASURE2D_MEMORY", "16G")
    monkeypatch.setattr(memory_limits, "_machine", lambda: 2**40)
    monkeypatch.setattr(memory_limits, "_OWN_GROUPS", tmp_path_factory.getbasetemp() / "no groups")
    forget_limit = memory.limit.cache_clear
    forget_limit()
    yield
    forget_limit()


@pytest.fixture(autouse=True)
def bugs():
    """What the page has logged as its own fault. A test that expects some must clear the list."""
    records = []
    handler = logging.Handler(logging.ERROR)
    handler.emit = lambda record: records.append(handler.format(record))
    logging.getLogger("erasure2d").addHandler(handler)
    yield records
    logging.getLogger("erasure2d").removeHandler(handler)
    assert records == []
