"""Each of our uses of Streamlit's private parts: that it works, and that it fails softly.

Those that need a real server are used in browser/test_school_day.py, which fails if any of them logs a failure.
"""

import types

import pytest
from starlette.websockets import WebSocket
from streamlit import net_util
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.web.server import server_util

from erasure2d.ui.serving import internals

from .serving.own_loop import run_in_own_loop

SESSION = internals.Session(object(), {})


@pytest.mark.parametrize(
    ("name", "arguments", "fallback"),
    [
        ("session_id", (), None),
        ("add_media", (b"", "image/png", "here"), None),
        ("keep_media", (b"", "image/png", "token"), None),
        ("drop_media", ("token",), None),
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
    internals._tell_once.cache_clear()
    assert [getattr(internals, name)(*arguments) for _ in range(2)] == [fallback] * 2
    assert caplog.text.count(f"{name} does not work") == 1


def test_keep_media_outlasts_every_clean_up_until_drop_media_and_mixes_up_no_files(monkeypatch):
    storage = MemoryMediaFileStorage("/media")
    store = MediaFileManager(storage)
    monkeypatch.setattr("streamlit.runtime.get_instance", lambda: types.SimpleNamespace(media_file_mgr=store))
    monkeypatch.setattr(internals, "session_id", lambda: "dontcare")  # as Streamlit calls a thread without a visitor
    files = {token: bytes(200_000) + token.encode() + bytes(2_000_000) for token in "ab"}  # alike where it samples them
    names = {token: internals.keep_media(file, "image/png", token).split("/")[-1] for token, file in files.items()}
    shown = internals.add_media(b"a picture", "image/png", "here").split("/")[-1]
    assert storage.get_file(shown).content == b"a picture"
    for _ in range(3):
        store.clear_session_refs("dontcare")
        store.remove_orphaned_files()
    assert {token: storage.get_file(name).content for token, name in names.items()} == files
    internals.drop_media("a")
    assert [name.split(".")[0] in storage._files_by_id for name in names.values()] == [False, True]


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
