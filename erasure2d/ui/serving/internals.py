"""All our uses of what Streamlit does not make public.

Each fails softly: if a later Streamlit differs, it logs that once and gives a fallback, and the page goes on with less.
The one exception is `keep_our_options`.
"""

import concurrent.futures
import functools
import logging
import tomllib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, ParamSpec, TypeVar

import streamlit as st

from erasure2d.resources import PAGE_OPTIONS

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_log = logging.getLogger(__name__)


def _or_else(fallback: Any) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @functools.wraps(function)
        def softly(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
            try:
                return function(*arguments, **options)
            except (AttributeError, ImportError, KeyError, RuntimeError, TypeError) as error:
                _tell_once(function.__name__, repr(error))
                return fallback

        return softly

    return decorate


@functools.cache
def _tell_once(name: str, error: str) -> None:
    _log.warning("%s does not work with Streamlit %s: %s", name, st.__version__, error)


def _runtime() -> Any:
    from streamlit.runtime import get_instance

    return get_instance()


def _context() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx(suppress_warning=True)


@_or_else(None)
def session_id() -> str | None:
    """Of the visitor for whom this thread draws the page. None in any other thread."""
    context = _context()
    return context.session_id if context else None


@_or_else(None)
def add_media(file: bytes, kind: str, place: str) -> str | None:
    """Its address, until this visitor's page is drawn without `place`."""
    return "." + _runtime().media_file_mgr.add(file, kind, place)


@_or_else(None)
def keep_media(file: bytes, kind: str, token: str) -> str | None:
    """An address that nobody can guess, until `drop_media`. No run of any page ends it.

    Without the token, Streamlit would take two large files for one if their length and three samples agree.
    """
    store = _runtime().media_file_mgr
    address = store.add(file, kind, token, file_name=token)
    with store._lock:
        owners = store._files_by_session_and_coord
        owners[token] = {token: owners[session_id()].pop(token)}
    return "." + address


@_or_else(None)
def drop_media(token: str) -> None:
    store = _runtime().media_file_mgr
    store.clear_session_refs(token)
    store.remove_orphaned_files()


@_or_else(None)
def remove_upload(file_id: str) -> None:
    """Streamlit would hold it until its visitor leaves."""
    context = _context()
    context.uploaded_file_mgr.remove_file(context.session_id, file_id)


class Session(NamedTuple):
    """Streamlit's own objects for one visitor."""

    app: Any
    connection: dict[str, Any]  # the scope of their WebSocket


@_or_else(None)
def this_session() -> Session | None:
    """None without a real server, too."""
    from streamlit.runtime import Runtime

    if type(_runtime()) is not Runtime:
        return None
    info = _runtime()._session_mgr.get_session_info(session_id())
    return Session(info.session, info.client._websocket.scope if info.client else {})


@_or_else(True)
def is_connected(session: Session) -> bool:
    return _runtime().is_active_session(session.app.id)


@_or_else(None)
def note_goodbyes() -> None:
    """From now on, each WebSocket's scope gets the code and the reason with which it was closed."""
    from starlette.websockets import WebSocket

    receive = WebSocket.receive

    async def receive_and_note(socket: WebSocket) -> Any:
        message = await receive(socket)
        socket.scope.update(close_code=message.get("code"), close_reason=message.get("reason"))
        return message

    WebSocket.receive = receive_and_note  # type: ignore[method-assign, assignment]


def has_said_goodbye(session: Session) -> bool:
    """A tab that is closed or reloaded does. A phone that sleeps or loses its Wi-Fi does not.

    Safari closes the socket of a page that it suspends with the code of a goodbye, 1001, but adds a reason.
    """
    return session.connection.get("close_code") in (1000, 1001) and not session.connection.get("close_reason")


@_or_else(False)
def end_session(session: Session, patience: float) -> bool:
    """Frees its files, its state and its file descriptors. False if its visitor is back, or the server too busy."""
    runtime, ended = _runtime(), concurrent.futures.Future[bool]()

    @_or_else(False)
    def end_session_now() -> bool:
        if is_connected(session):
            return False
        runtime.close_session(session.app.id)  # which does not find one that has expired
        session.app.shutdown()
        session.app.session_state.clear()
        return True

    runtime._get_async_objs().eventloop.call_soon_threadsafe(lambda: ended.set_result(end_session_now()))
    concurrent.futures.wait([ended], patience)
    return ended.done() and ended.result()


@_or_else(None)
def never_look_up_the_public_address() -> None:
    """Streamlit would ask an outside service for it whenever a page of another origin tries to connect."""
    from streamlit import net_util

    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


@_or_else(None)
def open_browser() -> None:
    from streamlit import cli_util, config
    from streamlit.web.server import server_util

    if config.is_manually_set("browser.serverAddress"):
        host = st.get_option("browser.serverAddress")
    else:
        host = server_util.get_display_address(st.get_option("server.address") or "localhost")
    cli_util.open_browser(server_util.get_url(host))


def keep_our_options() -> None:
    """Sets our options now, and whenever Streamlit reads its own anew. Only flags and variables overrule them.

    Streamlit looks for .streamlit/config.toml only beside the script that was started, and in the current folder. In
    another site it would miss ours, and send usage statistics. So if this fails, the page must not start.
    """
    from streamlit import config

    ours = dict(_flattened(tomllib.loads(PAGE_OPTIONS.read_text(encoding="utf-8"))))

    def set_ours() -> None:
        for name, value in ours.items():
            if config.get_where_defined(name) not in (config._DEFINED_BY_FLAG, config._DEFINED_BY_ENV_VAR):
                config.set_option(name, value, str(PAGE_OPTIONS))

    set_ours()
    config.on_config_parsed(set_ours, force_connect=True)


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
