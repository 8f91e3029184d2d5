import signal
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


@pytest.fixture(autouse=True)
def _hang_ups_are_heard():
    """Under nohup the tests, and the commands that they start, would ignore SIGHUP."""
    if not hasattr(signal, "SIGHUP") or signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        yield
        return
    signal.signal(signal.SIGHUP, lambda *_: None)
    yield
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
