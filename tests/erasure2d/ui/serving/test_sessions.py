"""Whom the server lets go of, and when."""

import types

import pytest

from erasure2d.ui.serving import internals, offers, sessions, shared_cache, visitors

pytestmark = pytest.mark.usefixtures("empty_cache")


@pytest.fixture
def school(monkeypatch):
    """Its visitors are names. `come` gives each a session, and a result of their own and a shared one in the cache."""
    school = types.SimpleNamespace(now=1.0, here=set(), ended=[], dropped=[])
    monkeypatch.setattr(sessions, "time", types.SimpleNamespace(monotonic=lambda: school.now))
    monkeypatch.setattr(sessions, "_visitors", {})
    monkeypatch.setattr(sessions, "_downloads", {})
    monkeypatch.setattr(sessions.st, "get_option", {"server.disconnectedSessionTTL": 900}.get)
    monkeypatch.setattr(internals, "is_connected", lambda session: session.app in school.here)
    monkeypatch.setattr(internals, "end_session", lambda session, _: not school.ended.append(session.app))
    monkeypatch.setattr(offers, "withdraw", school.dropped.append)

    def come(name, has_files, close_code):
        monkeypatch.setattr(internals, "this_session", lambda: internals.Session(name, {"close_code": close_code}))
        with visitors.working_for(name):
            sessions.note_visitor([bytes(1000)] * has_files)
            for key in (name, "shared"):
                shared_cache.cached(key, lambda: "a result")

    school.come = come
    for visitor in [("asleep", True, 1006), ("left", True, 1001), ("no file", False, 1006), ("here", True, None)]:
        come(*visitor)
    school.here.add("here")
    return school


def test_each_is_kept_as_long_as_they_may_need_it(school):
    for school.now, ended in [(1, []), (45, []), (46, ["left", "no file"]), (900, []), (901, ["asleep"]), (9999, [])]:
        assert (sessions.sweep(9), school.ended) == (bool(ended), ended)
        school.ended.clear()
    assert [key for key in ("asleep", "left", "here", "shared") if shared_cache.peek(key)] == ["here", "shared"]


def test_one_who_comes_back_starts_anew(school):
    for school.now, school.here in [(1, {"here"}), (800, {"here", "asleep"}), (850, {"here"}), (1749, {"here"})]:
        sessions.sweep(9)
    assert "asleep" not in school.ended


def test_where_descriptors_are_short_those_with_nothing_to_lose_go_first(school):
    sessions.sweep(2)
    assert school.ended == ["left"]


@pytest.mark.parametrize(
    ("lacking", "ended"), [(1000, {"left"}), (1001, {"left", "asleep"}), (2000, {"left", "asleep"}), (2001, set())]
)
def test_nobody_is_let_go_unless_that_makes_the_room(school, lacking, ended):
    assert (sessions._make_room(lacking), set(school.ended)) == (bool(ended), ended)


def test_a_download_is_dropped_after_its_time(school):
    sessions.drop_download_later("token")
    for school.now, is_kept in [(45, True), (46, False)]:
        sessions.sweep(9)
        assert (sessions.is_download_kept("token"), school.dropped) == (is_kept, [] if is_kept else ["token"])


def test_memory_is_tidied_once_after_sessions_have_ended_and_not_while_visitors_pour_in(monkeypatch):
    looks = iter([(True, True), (False, False), (False, False), (False, True)])  # someone came; a session ended
    log = []

    def wait(_):
        came, log_entry = next(looks, (None, None))
        if came is None:
            raise KeyboardInterrupt
        log.append(log_entry)
        return came

    monkeypatch.setattr(sessions, "_someone_came", types.SimpleNamespace(wait=wait, clear=list))
    monkeypatch.setattr(sessions, "sweep", lambda _: log[-1])
    monkeypatch.setattr(sessions.memory, "tidy", lambda: log.append("tidy"))
    with pytest.raises(KeyboardInterrupt):
        sessions._tend(9)
    assert log == [True, False, "tidy", False, True, "tidy"]


@pytest.mark.parametrize(("limits", "raised", "most"), [((256, 256), 256, 21), ((256, 10**6), 10_240, 120)])
def test_absent_visitors_may_have_a_quarter_of_the_descriptors(limits, raised, most, monkeypatch):
    resource, calls = pytest.importorskip("resource"), []
    monkeypatch.setattr(resource, "getrlimit", lambda _: limits)
    monkeypatch.setattr(resource, "setrlimit", lambda _, given: calls.append(given))
    assert (sessions._most_absent(), calls) == (most, [(raised, limits[1])])
