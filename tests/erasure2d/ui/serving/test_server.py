"""`erasure2d app` as a process, started outside the checkout."""

import contextlib
import gzip
import http.client
import os
import re
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import psutil
import pytest

from tests.codec.kernels.processes import ROOT

pytestmark = [pytest.mark.medium, pytest.mark.skipif(sys.platform != "linux", reason="stands in for xdg-open")]


@contextlib.contextmanager
def started(folder, *flags):
    """The process and the address that it prints. Its browser only writes to `folder`/opened."""
    os.mkfifo(folder / "opened")
    (folder / "xdg-open").write_text(f'#!/bin/sh\necho "$1" > "{folder}/opened"\n')
    (folder / "xdg-open").chmod(0o755)
    own = {"PATH": f"{folder}:{os.environ['PATH']}", "HOME": str(folder), "PYTHONPATH": str(ROOT)}
    words = [sys.executable, "-u", "-m", "erasure2d", "app", "--server.port", "0", *flags]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(words, cwd=folder, env=os.environ | own, text=True, **pipes) as process:
        try:
            yield process, next(line.split()[-1] for line in process.stdout if "URL: " in line)
        finally:
            process.kill()


def get(url, **headers):
    with contextlib.closing(http.client.HTTPConnection(urlsplit(url).netloc, timeout=60)) as connection:
        connection.request("GET", urlsplit(url).path, headers=headers)
        return connection.getresponse().read()


def test_it_takes_its_flags_and_its_own_configuration_and_compresses(tmp_path):
    with started(tmp_path, "--server.headless", "true", "--server.baseUrlPath", "/class/a/") as (process, url):
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/class/a", url)
        sockets = psutil.Process(process.pid).net_connections()
        assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]
        script = url + re.search(r'src="\.(/static/js/.*?)"', get(f"{url}/").decode())[1]
        plain, compressed = get(script), get(script, **{"Accept-Encoding": "gzip"})
        assert gzip.decompress(compressed) == plain
        assert len(compressed) < len(plain) / 2


@pytest.mark.parametrize(
    ("flags", "host"), [((), "127.0.0.1"), (("--browser.serverAddress", "localhost"), "localhost")]
)
def test_it_opens_the_browser(tmp_path, flags, host):
    with started(tmp_path, "--server.headless", "false", *flags) as (process, _):
        (port,) = [each.laddr.port for each in psutil.Process(process.pid).net_connections() if each.status == "LISTEN"]
        opened = subprocess.check_output(["cat", tmp_path / "opened"], text=True, timeout=60)
        assert opened == f"http://{host}:{port}\n"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_in_order(tmp_path, number):
    with started(tmp_path, "--server.headless", "true") as (process, url):
        assert get(f"{url}/_stcore/health") == b"ok"
        process.send_signal(number)
        assert process.wait(60) == 0
        assert not re.search("Traceback|Aborted", process.stdout.read())
