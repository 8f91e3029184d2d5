"""Firefox and WebKit. They run where there is only a loopback, as Firefox calls home at its start."""

import os
import shutil
import subprocess
import sys

import pytest

from benchmarks.harness import CLASSROOM_HOST, ROOT

from . import other_engines

pytestmark = pytest.mark.slow
# With its own list of processes, nothing that it has started outlives it.
ISOLATED = ["unshare", "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
PREPARE = """set -e
ip link set lo up
ip address add 192.0.2.1/32 dev lo  # WebKit looks up no name while 127.0.0.1 is the only address
mount --bind "$HOME/hosts" /etc/hosts
xvfb-run --auto-servernum --server-args="-screen 0 1400x1100x24" "$@"
"""


def what_is_missing(engine):
    if not all(other_engines.programs(engine)):
        return f"{engine} or its driver"
    for program in ("unshare", "ip", "xvfb-run"):
        if not shutil.which(program):
            return program
    return (
        "the right to make namespaces" if subprocess.run([*ISOLATED, "true"], capture_output=True).returncode else None
    )


@pytest.mark.parametrize("engine", ["firefox", "webkit"])
def test_a_visitor_uploads_slides_paints_follows_copies_and_saves(engine, tmp_path):
    if missing := what_is_missing(engine):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"missing: {missing}")
    (tmp_path / "Downloads").mkdir()
    (tmp_path / "user-dirs.dirs").write_text('XDG_DOWNLOAD_DIR="$HOME/Downloads"\n')
    (tmp_path / "hosts").write_text(f"127.0.0.1 localhost {CLASSROOM_HOST}\n")
    visit = [sys.executable, "-m", other_engines.__name__, engine, tmp_path]
    environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    environment |= {"HOME": str(tmp_path), "XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run(
        [*ISOLATED, "sh", "-c", PREPARE, "-", *visit],
        cwd=ROOT,
        env=environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stderr[-3000:]
