"""Starting the server, and what must hold for the whole process."""

import contextlib
import functools
import gc
import importlib
import logging
import signal
import sys
import threading
from collections.abc import AsyncIterator
from pathlib import Path

import streamlit as st
from starlette.formparsers import MultiPartParser
from starlette.requests import ClientDisconnect
from streamlit.web import cli

from erasure2d.pictures import saving

from .serving import internals, memory, memory_limits, sessions


def serve(script: Path, flags: list[str]) -> int:
    """As `streamlit run`, which reads .streamlit/config.toml beside the script."""
    memory_limits.lowest()  # an unusable one is told now, and not to the first visitor
    threading.Thread(target=_load_ahead, name="loading", daemon=True).start()
    for number in (signal.SIGINT, signal.SIGTERM):
        # The server shuts down in order, and then raises the signal again. That is its normal end, and no failure.
        signal.signal(number, lambda *_: sys.exit(0))
    return cli.main(["run", str(script), *flags], prog_name="erasure2d app")


@contextlib.asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Starts once the server listens. Streamlit opens a browser for a plain script, but not for an `st.App`."""
    memory.limit.cache_clear()  # Streamlit's secrets have only now become environment variables
    try:
        memory.limit()
    except ValueError as error:  # the page says so too
        print(f"erasure2d: {error}", file=sys.stderr)
    if not st.get_option("server.headless"):
        threading.Thread(target=internals.open_browser, name="browser", daemon=True).start()
    yield


def _load_ahead() -> None:
    """The page and its kernels, while the browser is still starting. The page itself tells of any compiling."""
    importlib.import_module("erasure2d.ui.app")
    import codec

    if not codec.must_compile():
        _warm_up()


def _warm_up() -> None:
    import codec  # slow, and the server starts without it

    with contextlib.suppress(OSError):  # the page says why
        codec.warm_up()


@functools.cache
def prepare_process() -> None:
    """Runs before the first page is drawn, and so before any upload."""
    # Starlette would spool uploads above 1 MB to a temporary file. Streamlit limits their size itself.
    MultiPartParser.spool_max_size = 2**40
    sys.setswitchinterval(0.0005)  # or a busy script makes the thread that talks to browsers wait 5 ms at each turn
    memory.share_free_memory_between_threads()
    logging.getLogger("uvicorn.error").addFilter(_is_no_broken_off_upload)
    saving.spares_other_threads = True
    sessions.start_tending()
    gc.freeze()  # the libraries' million objects need never be searched for garbage


def _is_no_broken_off_upload(record: logging.LogRecord) -> bool:
    """That is everyday life on poor Wi-Fi, and no fault of the server's."""
    return not (record.exc_info and isinstance(record.exc_info[1], ClientDisconnect))


@functools.cache
def compile_the_rest() -> None:
    """Runs once the first page is drawn, which has compiled only the kernels that it needs."""
    threading.Thread(target=_warm_up, name="warm-up").start()
