"""The sender and the receiver of docs/packets.md, as two processes on 127.0.0.1."""

import os
import re
import socket
import subprocess
import sys

import numpy as np

import codec
from erasure2d import load_picture, sample_picture
from tests.codec.kernels.processes import ROOT


def test_a_picture_crosses_udp(tmp_path):
    codec.warm_up()  # so that neither process compiles
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = str(probe.getsockname()[1])
    receive, send = re.findall(r"```py\n(.*?)```", (ROOT / "docs" / "packets.md").read_text("utf-8"), re.DOTALL)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(ROOT)}, "text": True}
    with subprocess.Popen(
        [sys.executable, "-c", receive.replace("5005", port)], stdout=subprocess.PIPE, **options
    ) as receiver:
        try:
            assert receiver.stdout.readline() == "listening\n"
            seeded = "import random; random.seed(0)\n" + send.replace("5005", port)
            subprocess.run([sys.executable, "-c", seeded], check=True, timeout=120, **options)
            assert receiver.wait(timeout=60) == 0
        finally:
            receiver.kill()
    assert np.array_equal(load_picture(tmp_path / "received.png"), sample_picture("cat"))
