"""Saving in another process."""

import contextlib
import subprocess
import sys

import numpy as np
import psutil
import pytest
from PIL import Image

from erasure2d.pictures import saving
from tests.codec.kernels.processes import ROOT
from tests.erasure2d.cli.calls import wait_until
from tests.erasure2d.scenes import noise


@pytest.mark.parametrize("pixels", [noise((40, 50, 3)), noise((40, 50), np.uint16)], ids=["RGB", "16 bits"])
def test_another_process_gives_the_same_bytes_and_we_can_do_without_it(pixels, monkeypatch):
    image, options = Image.fromarray(pixels), {"quality_layers": [9.5, 3.25], "irreversible": True}
    here = saving.saved(image, "JPEG2000", **options)
    monkeypatch.setattr(saving, "spares_other_threads", True)
    monkeypatch.setattr(saving, "_MANY_PIXELS", 0)
    with monkeypatch.context() as patch:
        patch.setattr(Image.Image, "save", None)
        assert saving.saved(image, "JPEG2000", **options) == here
    monkeypatch.setattr("sys.executable", "no-such-python")
    assert saving.saved(image, "JPEG2000", **options) == here


SERVER = """
import sys, threading
from PIL import Image
from erasure2d.pictures import saving
saving.spares_other_threads = True
saving._IN_ANOTHER_PROCESS += "import time; open(options['comment'], 'w').close(); time.sleep(600)"
arguments = (Image.new("L", (1000, 1000)), "JPEG2000")
threading.Thread(target=saving.saved, args=arguments, kwargs={"comment": sys.argv[1]}, daemon=True).start()
sys.stdin.read()
"""


@pytest.mark.medium
@pytest.mark.parametrize("is_killed", [False, True])
def test_the_encoder_ends_with_the_server(is_killed, tmp_path):
    if is_killed and sys.platform != "linux":
        pytest.skip("only Linux can")
    with subprocess.Popen([sys.executable, "-c", SERVER, tmp_path / "busy"], cwd=ROOT, stdin=subprocess.PIPE) as server:
        wait_until((tmp_path / "busy").exists)
        encoder = psutil.Process(server.pid).children(recursive=True)[-1]
        if is_killed:
            server.kill()
    with contextlib.suppress(psutil.NoSuchProcess):
        wait_until(lambda: encoder.status() == psutil.STATUS_ZOMBIE)
    assert is_killed or server.returncode == 0
