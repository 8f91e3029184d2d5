"""The page in another site, started in another folder. No browser or socket is used, so nothing can be sent."""

import json
import os
import subprocess
import sys

import pytest

from tests.codec.kernels.processes import ROOT

pytestmark = pytest.mark.medium

SITE = """
import asyncio, json, os
import streamlit as st
from starlette.applications import Starlette
from starlette.formparsers import MultiPartParser
from starlette.routing import Mount
from streamlit.web import bootstrap

st.get_option("server.port")  # the site has read the options before it mounts the page
from streamlit_app import app

def options():
    names = ["browser.gatherUsageStats", "client.showErrorDetails", "theme.dark.primaryColor", "server.maxUploadSize"]
    return [st.get_option(name) for name in names]

async def status():
    answers = asyncio.Queue()
    request = {"type": "http", "method": "GET", "path": "/lab/_stcore/health", "headers": [], "query_string": b""}
    await Starlette(routes=[Mount("/lab", app)])(request, asyncio.Queue().get, answers.put)
    return answers.get_nowait()["status"]

found = {"status": asyncio.run(status()), "mounted": options(), "in memory": MultiPartParser.spool_max_size}
bootstrap.load_config_options({"client.showErrorDetails": "full"})  # as `app.run(config=...)` does
print(json.dumps(found | {"read anew": options()}), flush=True)
os._exit(0)
"""


def test_a_mounted_page_keeps_our_options_unless_a_flag_or_a_variable_says_otherwise(tmp_path):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text('[client]\nshowErrorDetails = "type"\n')
    environment = {name: value for name, value in os.environ.items() if not name.startswith("STREAMLIT_")}
    environment |= {"HOME": str(tmp_path), "PYTHONPATH": str(ROOT), "STREAMLIT_SERVER_MAX_UPLOAD_SIZE": "7"}
    found = json.loads(
        subprocess.check_output([sys.executable, "-c", SITE], cwd=tmp_path, env=environment, timeout=120)
    )
    assert found["status"] == 200
    assert found["mounted"] == [False, "none", "#3d9bd6", 7]
    assert found["read anew"] == [False, "full", "#3d9bd6", 7]
    assert found["in memory"] >= 200 * 2**20
