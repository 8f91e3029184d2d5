"""Starting the server, and what must hold for the whole process."""

import contextlib
import functools
import gc
import sys
import threading
from pathlib import Path

from starlette.formparsers import MultiPartParser
from streamlit.web import cli

from codec import warm_up
from erasure2d.pictures import saving


def serve(script: Path, flags: list[str]) -> int:
    """As `streamlit run`, which reads .streamlit/config.toml beside the script."""
    return cli.main(["run", str(script), *flags], prog_name="erasure2d app")


@functools.cache
def prepare_process() -> None:
    """Runs before the first page is drawn, and so before any upload."""
    # Starlette would spool uploads above 1 MB to a temporary file. Streamlit limits their size itself.
    MultiPartParser.spool_max_size = 2**40
    sys.setswitchinterval(0.0005)  # or a busy script makes the thread that talks to browsers wait 5 ms at each turn
    saving.spares_other_threads = True
    gc.freeze()  # the libraries' million objects need never be searched for garbage


@functools.cache
def compile_the_rest() -> None:
    """Runs once the first page is drawn, which has compiled only the kernels that it needs."""

    def run() -> None:
        with contextlib.suppress(OSError):  # the page has said why
            warm_up()

    threading.Thread(target=run, name="warm-up").start()
