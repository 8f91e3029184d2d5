"""Servers that are changed for a test: one in which a function waits, so that even a slow browser sees the wait."""

import pkgutil
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from streamlit.web import cli

from benchmarks.harness import ROOT, serve, streamlit_run


def command_after(statements):
    """The command of a server that runs these statements first."""
    python, _, _, *words = streamlit_run(ROOT / "streamlit_app.py")
    return [python, "-c", f"{statements}\nfrom streamlit.web import cli; cli.main()", *words]


@contextmanager
def serve_holding(name, folder, **environment):
    """Gives the server and a path. The function of that dotted name waits while a file is there."""
    barrier = folder / "barrier"
    python, _, _, *streamlit_words = streamlit_run(ROOT / "streamlit_app.py")
    with serve([python, "-m", __name__, name, str(barrier), *streamlit_words], **environment) as server:
        yield server, barrier


def hold(name, barrier):
    owner, _, attribute = name.rpartition(".")
    function = pkgutil.resolve_name(name)

    def held(*arguments, **options):
        while barrier.exists():
            time.sleep(0.05)
        return function(*arguments, **options)

    setattr(pkgutil.resolve_name(owner), attribute, held)


if __name__ == "__main__":
    hold(sys.argv[1], Path(sys.argv[2]))
    cli.main(sys.argv[3:])
