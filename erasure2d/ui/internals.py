"""All our uses of what Streamlit does not make public.

Each fails softly: if a later Streamlit differs, it logs that once and gives a fallback, and the page goes on with less.
"""

import functools
import logging
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import streamlit as st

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
def add_media(file: bytes, kind: str, place: str, token: str | None = None) -> str | None:
    """Its address, until this visitor's page is drawn without `place`. A `token` makes the address unique."""
    return "." + _runtime().media_file_mgr.add(file, kind, place, token)


@_or_else(None)
def remove_upload(file_id: str) -> None:
    """Streamlit would hold it until its visitor leaves."""
    context = _context()
    context.uploaded_file_mgr.remove_file(context.session_id, file_id)


@_or_else(None)
def open_browser() -> None:
    from streamlit import cli_util, config
    from streamlit.web.server import server_util

    if config.is_manually_set("browser.serverAddress"):
        host = st.get_option("browser.serverAddress")
    else:
        host = server_util.get_display_address(st.get_option("server.address") or "localhost")
    cli_util.open_browser(server_util.get_url(host))
