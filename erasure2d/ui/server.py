"""The server around the page: its routes, and what is set up once for the whole process."""

import contextlib
import gc
import logging
import runpy
import signal
import sys
import threading
from collections.abc import AsyncIterator

import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import ClientDisconnect
from starlette.routing import Route
from starlette.types import ASGIApp

import codec
from erasure2d.pictures import saving
from erasure2d.resources import PAGE_SCRIPT

from . import app
from .serving import incoming, internals, memory, memory_limits, offers, sessions
from .serving.old_browsers import tell_old_browsers

_GZIP_LEVEL = (
    4  # Streamlit's scripts are compressed anew for each first visit. Higher levels cost much and gain little.
)


def middleware() -> list[Middleware]:
    return [
        Middleware(_in_a_prepared_process),
        Middleware(GZipMiddleware, compresslevel=_GZIP_LEVEL),
        Middleware(tell_old_browsers, _base_path()),
        Middleware(incoming.within_memory),
    ]


def routes() -> list[Route]:
    return [Route(_base_path() + offers.FOLDER + "/{name}", offers.answer)]


def _base_path() -> str:
    """The path under which the page and all its files are served. It starts and ends with a slash."""
    return f"/{st.get_option('server.baseUrlPath').strip('/')}/".replace("//", "/")


def serve(flags: list[str]) -> int:
    """Does what `python -m streamlit run streamlit_app.py` does, in this process."""
    memory_limits.lowest()  # An unusable limit is reported now, and not to the first visitor.
    for number in (signal.SIGINT, signal.SIGTERM):
        # The server shuts down in order, and then raises the signal again. That is its normal end, and no failure.
        signal.signal(number, lambda *_: sys.exit(0))
    sys.argv = ["streamlit", "run", str(PAGE_SCRIPT), *flags]
    runpy.run_module("streamlit", run_name="__main__")
    return 0


@contextlib.asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Runs before the server answers anyone."""
    try:
        memory.limit()  # Only now have Streamlit's secrets become environment variables.
    except ValueError as error:  # The page says so too.
        print(f"erasure2d: {error}", file=sys.stderr)
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()
    if not st.get_option("server.headless"):  # Streamlit opens a browser for a plain script, but not for an `st.App`
        threading.Thread(target=internals.open_browser, name="browser", daemon=True).start()
    yield


def _in_a_prepared_process(page: ASGIApp) -> ASGIApp:
    """Starlette calls this once, before it answers anyone. A site that mounts the page may never run `lifespan`."""
    internals.keep_uploads_off_the_disk()
    sys.setswitchinterval(0.0005)  # Otherwise a busy script holds up the thread that talks to browsers for 5 ms.
    memory.share_free_memory_between_threads()
    logging.getLogger("uvicorn.error").addFilter(_is_no_broken_off_upload)
    internals.never_look_up_the_public_address()
    saving.spares_other_threads = True
    sessions.start_tending()
    gc.freeze()  # The libraries' million objects need never be searched for garbage.
    return page


def _is_no_broken_off_upload(record: logging.LogRecord) -> bool:
    """An upload that breaks off is everyday life on poor Wi-Fi, so it is not logged as a fault."""
    return not (record.exc_info and isinstance(record.exc_info[1], ClientDisconnect))


def _warm_up() -> None:
    """Loads the kernels. If they must be compiled, the first page goes first, as it needs only a few of them."""
    if codec.must_compile():
        app.has_been_drawn.wait()
    with contextlib.suppress(OSError):  # The page says why they cannot be loaded.
        codec.warm_up()
