"""Each of our uses of Streamlit's private parts: that it works, and that it fails softly.

Those that need a real server are used in browser/test_school_day.py, which fails if any of them logs a failure.
"""

import contextlib

import pytest
from starlette.websockets import WebSocket
from streamlit import net_util
from streamlit.web.server import server_util

from erasure2d.ui.serving import internals
from erasure2d.ui.serving.old_browsers import tell_old_browsers

from .serving.own_loop import run_in_own_loop

SESSION = internals.Session(object(), {})


@pytest.mark.parametrize(
    ("name", "arguments", "fallback"),
    [
        ("session_id", (), None),
        ("front_page", (), None),
        ("keep_uploads_off_the_disk", (), None),
        ("remove_upload", ("file",), None),
        ("this_session", (), None),
        ("is_connected", (SESSION,), True),
        ("note_goodbyes", (), None),
        ("end_session", (SESSION, 0), False),
        ("open_browser", (), None),
    ],
)
def test_it_fails_softly_and_says_so_once(name, arguments, fallback, monkeypatch, caplog):
    monkeypatch.setattr("streamlit.runtime.get_instance", object)
    for gone in ("runtime.scriptrunner.get_script_run_ctx", "cli_util.open_browser", "runtime.Runtime"):
        monkeypatch.delattr(f"streamlit.{gone}")
    monkeypatch.delattr("starlette.websockets.WebSocket.receive")
    monkeypatch.delattr("starlette.formparsers.MultiPartParser.spool_max_size")
    monkeypatch.setattr("streamlit.__file__", "/moved/__init__.py")
    internals._tell_once.cache_clear()
    assert [getattr(internals, name)(*arguments) for _ in range(2)] == [fallback] * 2
    assert caplog.text.count(f"{name} does not work") == 1


@pytest.mark.parametrize("would_send", [False, True])
def test_without_our_options_the_page_starts_unless_usage_statistics_would_be_sent(would_send, monkeypatch):
    monkeypatch.delattr("streamlit.config.get_where_defined")
    monkeypatch.setattr("os.environ", environment := {})
    monkeypatch.setattr("streamlit.get_option", {"browser.gatherUsageStats": would_send}.get)
    with pytest.raises(RuntimeError, match="usage statistics") if would_send else contextlib.nullcontext():
        internals.keep_our_options()
    assert environment["STREAMLIT_BROWSER_GATHER_USAGE_STATS"] == "false"


def test_without_streamlits_html_the_front_page_is_left_to_streamlit(monkeypatch):
    async def streamlit(scope, receive, send):
        asked.append(scope["path"])

    asked = []
    monkeypatch.setattr("streamlit.__file__", "/moved/__init__.py")
    run_in_own_loop(tell_old_browsers(streamlit, "/")({"method": "GET", "path": "/"}, None, None))
    assert asked == ["/"]


@pytest.mark.parametrize(
    ("code", "reason", "is_goodbye"),
    [(1001, "", True), (1000, None, True), (1006, "", False), (1001, "WebSocket is closed due to suspension.", False)],
)
def test_a_suspended_safari_has_not_said_goodbye(code, reason, is_goodbye, monkeypatch):
    async def closed(_):
        return {"type": "websocket.disconnect", "code": code, "reason": reason}

    monkeypatch.setattr(WebSocket, "receive", closed)
    internals.note_goodbyes()
    socket = WebSocket({"type": "websocket"}, None, None)
    run_in_own_loop(socket.receive())
    assert internals.has_said_goodbye(internals.Session(None, socket.scope)) == is_goodbye


def test_a_page_of_another_origin_is_refused_without_asking_an_outside_service(monkeypatch):
    asked = []
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: None)
    monkeypatch.setattr(net_util, "get_external_ip", lambda: asked.append("the service"))
    internals.never_look_up_the_public_address()
    assert not server_util.is_url_from_allowed_origins("http://another.example")
    assert asked == []
