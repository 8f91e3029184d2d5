import time
import types

import pytest


@pytest.fixture
def clock(monkeypatch):
    """Time stands still, but for sleeping and for what a test adds to `clock.now`."""
    state = types.SimpleNamespace(now=1000.0)

    def sleep(seconds):
        state.now += seconds

    monkeypatch.setattr(time, "monotonic", lambda: state.now)
    monkeypatch.setattr(time, "perf_counter", lambda: state.now)
    monkeypatch.setattr(time, "sleep", sleep)
    return state
