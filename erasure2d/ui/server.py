"""The server around the page: its routes, and what is set up once for the whole process."""

import contextlib
import gc
import logging
import signal
import sys
import threading
from collections.abc import AsyncIterator

import streamlit as st
from starlette.formparsers import MultiPartParser
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect
from starlette.routing import Route
from starlette.types import ASGIApp
from streamlit.web import cli

import codec
from erasure2d.pictures import saving
from erasure2d.resources import PAGE_SCRIPT

from . import app
from .serving import internals, memory, memory_limits, offers, sessions
from .serving.old_browsers import TellOldBrowsers
from .serving.static_files import CompressedStaticFiles, base_path


def middleware() -> list[Middleware]:
    return [Middleware(_in_a_prepared_process), Middleware(CompressedStaticFiles), Middleware(TellOldBrowsers)]


def routes() -> list[Route]:
    return [Route(str(base_path() / offers.FOLDER / "{name}"), offers.answer)]


def serve(flags: list[str]) -> int:
    """As `streamlit run streamlit_app.py`."""
    memory_limits.lowest()  # an unusable one is told now, and not to the first visitor
    for number in (signal.SIGINT, signal.SIGTERM):
        # The server shuts down in order, and then raises the signal again. That is its normal end, and no failure.
        signal.signal(number, lambda *_: sys.exit(0))
    return cli.main(["run", str(PAGE_SCRIPT), *flags], prog_name="erasure2d app")


@contextlib.asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Runs before the server answers anyone."""
    try:
        memory.limit()  # only now, when Streamlit's secrets have become environment variables
    except ValueError as error:  # the page says so too
        print(f"erasure2d: {error}", file=sys.stderr)
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()
    if not st.get_option("server.headless"):  # Streamlit opens a browser for a plain script, but not for an `st.App`
        threading.Thread(target=internals.open_browser, name="browser", daemon=True).start()
    yield


def _in_a_prepared_process(page: ASGIApp) -> ASGIApp:
    """Starlette calls this once, before it answers anyone. A site that mounts the page may never run `lifespan`."""
    # Starlette would spool uploads above 1 MB to a temporary file. Streamlit limits their size itself.
    MultiPartParser.spool_max_size = 2**40
    sys.setswitchinterval(0.0005)  # or a busy script makes the thread that talks to browsers wait 5 ms at each turn
    memory.share_free_memory_between_threads()
    logging.getLogger("uvicorn.error").addFilter(_is_no_broken_off_upload)
    internals.never_look_up_the_public_address()
    saving.spares_other_threads = True
    sessions.start_tending()
    gc.freeze()  # the libraries' million objects need never be searched for garbage
    return page


def _is_no_broken_off_upload(record: logging.LogRecord) -> bool:
    """That is everyday life on poor Wi-Fi, and no fault of the server's."""
    return not (record.exc_info and isinstance(record.exc_info[1], ClientDisconnect))


def _warm_up() -> None:
    """Loads the kernels. If they must be compiled, the first page goes first, as it needs only a few of them."""
    if codec.must_compile():
        app.has_been_drawn.wait()
    with contextlib.suppress(OSError):  # the page says why
        codec.warm_up()
