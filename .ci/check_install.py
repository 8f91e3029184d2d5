"""Install from a wheel and from git, each in a new venv outside the checkout, and use the result."""

import json
import os
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

import psutil

from benchmarks.harness import ROOT, chromium, serve, visit


def check(source: str, folder: Path) -> None:
    venv.create(folder / "venv", with_pip=True)
    programs = folder / "venv" / "bin"
    subprocess.run([programs / "pip", "install", "--quiet", source], check=True, cwd=folder)

    photograph = ROOT / "tests" / "data" / "pictures" / "exif6_iphone_style.heic"
    subprocess.run([programs / "erasure2d", "run", photograph, "--loss", "0.3"], check=True, cwd=folder)
    assert json.loads((folder / "out" / "report.json").read_text())["exact"]

    with serve([str(programs / "erasure2d"), "app"], folder) as server, chromium() as browser:
        listening = [c.laddr.ip for c in psutil.Process(server.pid).net_connections() if c.status == "LISTEN"]
        assert listening == ["127.0.0.1"], listening
        page = visit(browser, f"{server.url}?sample=chart")
        page.get_by_text("picture restored bit for bit").wait_for()
        page.get_by_role("img", name="Paint here").wait_for()
        fetched = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
        assert all(address.startswith(server.url) for address in fetched), fetched
    print(f"installed and used: {source}")


if __name__ == "__main__":
    os.environ.pop("PYTHONPATH", None)  # or the checkout would stand in for the installed package
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([sys.executable, "-m", "build", "--wheel", "--outdir", scratch, ROOT], check=True)
        (wheel,) = Path(scratch).glob("*.whl")
        tracked = subprocess.check_output(["git", "ls-files", "channel", "codec", "erasure2d"], cwd=ROOT, text=True)
        missing = set(tracked.split()) - set(zipfile.ZipFile(wheel).namelist())
        assert not missing, missing
        check(str(wheel), Path(scratch) / "from-wheel")
        check(f"git+{ROOT.as_uri()}", Path(scratch) / "from-git")
