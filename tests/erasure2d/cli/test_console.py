"""The command in a process of its own, under awkward conditions."""

import json
import os
import subprocess
import sys

import pytest

from erasure2d.installation import VERSION
from tests.codec.kernels.processes import ROOT

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")


def shell(line, folder, **environment):
    return subprocess.run(
        f'"{sys.executable}" -m erasure2d {line}',
        shell=True,
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)} | environment,
        capture_output=True,
        text=True,
    )


def test_version(tmp_path):
    assert shell("--version", tmp_path).stdout.startswith(f"erasure2d {VERSION}")


def test_a_console_that_lacks_our_characters(tmp_path):
    done = shell("run --sample cat --code construction1 --field 521", tmp_path, PYTHONIOENCODING="cp1251")
    assert (done.returncode, done.stderr) == (0, "")
    assert "32 x 21" in done.stdout


@posix_only
@pytest.mark.parametrize("redirection", ["2>&-", ">&- <&-", "| true"])
def test_closed_streams(redirection, tmp_path):
    done = shell(f"run --sample cat --loss 0.2 {redirection}", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads((tmp_path / "out" / "report.json").read_text())["exact"]


@posix_only
def test_an_error_with_nowhere_to_go_keeps_its_status(tmp_path):
    done = shell("run absent.png 2>&-", tmp_path)
    assert (done.returncode, done.stdout) == (1, "")


def test_a_disabled_compiler_is_refused_in_a_sentence(tmp_path):
    done = shell("run --sample cat", tmp_path, NUMBA_DISABLE_JIT="1")
    (line,) = done.stderr.splitlines()
    assert (done.returncode, "NUMBA_DISABLE_JIT" in line) == (1, True)


@pytest.mark.parametrize(
    ("file", "named"), [("channel.py", "channel.py"), ("codec.py", "codec.py"), ("codec/__init__.py", "codec")]
)
def test_a_file_that_hides_one_of_our_packages_is_named(file, named, tmp_path):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).touch()
    last = shell("--help", tmp_path).stderr.splitlines()[-1]
    assert f"{tmp_path / named} hides" in last
    assert "rename" in last
