"""How `make` sets up .venv."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("make") or sys.platform == "win32", reason="needs make")


def make_venv(folder, python):
    words = ["make", "-f", Path(__file__).parents[1] / "Makefile", "venv", f"PYTHON={python}"]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True)


def test_an_old_python_is_refused_before_anything_is_made(tmp_path):
    (tmp_path / "old.py").write_text("import sys; sys.version_info = (3, 9); exec(sys.argv[2])")
    done = make_venv(tmp_path, f"{sys.executable} old.py")
    assert (done.returncode, "needs Python 3.11" in done.stderr) == (2, True)
    assert not (tmp_path / ".venv").exists()


@pytest.mark.slow
def test_a_half_made_venv_is_made_anew_and_a_sound_one_is_kept(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / ".venv"], check=True)
    assert make_venv(tmp_path, sys.executable).returncode == 0
    assert (tmp_path / ".venv" / "bin" / "pip").exists()
    assert make_venv(tmp_path, "false").returncode == 0
