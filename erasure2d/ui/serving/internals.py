"""All our uses of what Streamlit and Starlette do not make public.

Each fails softly: if a later Streamlit differs, it logs that once and gives a fallback, and the page goes on with less.
Only `keep_our_options` may stop the page, rather than let usage statistics be sent.
"""

import concurrent.futures
import functools
import logging
import os
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

import streamlit as st

from erasure2d.resources import PAGE_OPTIONS

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_log = logging.getLogger(__name__)
_USAGE_STATISTICS = "STREAMLIT_BROWSER_GATHER_USAGE_STATS"


def _or_else(fallback: Any) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @functools.wraps(function)
        def softly(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
            try:
                return function(*arguments, **options)
            except (AttributeError, ImportError, KeyError, OSError, RuntimeError, TypeError) as error:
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
    """The id of the visitor for whom this thread draws the page, or None in any other thread."""
    context = _context()
    return context.session_id if context else None


@_or_else(None)
def front_page() -> str | None:
    """The HTML with which Streamlit starts in a browser."""
    return (Path(st.__file__).parent / "static" / "index.html").read_text(encoding="utf-8")


@_or_else(None)
def keep_uploads_off_the_disk() -> None:
    """Starlette would spool an upload above 1 MB to a temporary file."""
    from starlette.formparsers import MultiPartParser

    MultiPartParser.spool_max_size = max(MultiPartParser.spool_max_size, 2**40)  # Reading it first tells if it is gone.


@_or_else(None)
def remove_upload(file_id: str) -> None:
    """Frees an uploaded file, which Streamlit would hold until its visitor leaves."""
    context = _context()
    context.uploaded_file_mgr.remove_file(context.session_id, file_id)


class Session(NamedTuple):
    """Streamlit's own objects for one visitor."""

    app: Any
    connection: dict[str, Any]  # the scope of their WebSocket


@_or_else(None)
def this_session() -> Session | None:
    """The current visitor's session, or None if the script runs without a real server."""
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
    """A tab that is closed or reloaded says goodbye. A phone that sleeps or loses its Wi-Fi does not.

    Safari closes the socket of a page that it suspends with the code of a goodbye, 1001, but adds a reason.
    """
    return session.connection.get("close_code") in (1000, 1001) and not session.connection.get("close_reason")


@_or_else(False)
def end_session(session: Session, patience: float) -> bool:
    """Frees a session's files, state and descriptors. Returns False if its visitor is back or the server too busy."""
    runtime, ended = _runtime(), concurrent.futures.Future[bool]()

    @_or_else(False)
    def end_session_now() -> bool:
        if is_connected(session):
            return False
        runtime.close_session(session.app.id)  # This does not find a session that has expired.
        session.app.shutdown()
        session.app.session_state.clear()
        return True

    runtime._get_async_objs().eventloop.call_soon_threadsafe(lambda: ended.set_result(end_session_now()))
    concurrent.futures.wait([ended], patience)
    return ended.done() and ended.result()


@_or_else(None)
def never_look_up_the_public_address() -> None:
    """Streamlit would ask an outside service for our address whenever a page of another origin connects."""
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
    """Streamlit looks for .streamlit/config.toml only beside the script that was started, and in the current folder.

    In another site it would miss ours, and send usage statistics. If our options cannot be set, Streamlit's public
    variable turns those off. Only a site that has read its options already is stopped, as it would still send them.
    """
    if not _set_our_options():
        os.environ.setdefault(_USAGE_STATISTICS, "false")
        if st.get_option("browser.gatherUsageStats"):
            raise RuntimeError(
                f"Streamlit would send usage statistics. Start the server with {_USAGE_STATISTICS}=false."
            )


@_or_else(False)
def _set_our_options() -> bool:
    """Sets them now, and whenever Streamlit reads its own anew. Only flags and variables overrule them."""
    from streamlit import config

    ours = dict(_flattened(tomllib.loads(PAGE_OPTIONS.read_text(encoding="utf-8"))))

    def set_ours() -> None:
        for name, value in ours.items():
            if config.get_where_defined(name) not in (config._DEFINED_BY_FLAG, config._DEFINED_BY_ENV_VAR):
                config.set_option(name, value, str(PAGE_OPTIONS))

    set_ours()
    config.on_config_parsed(set_ours, force_connect=True)
    return True


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
