"""The command in a process of its own, under awkward conditions."""

import errno
import io
import json
import os
import subprocess
import sys
import types

import pytest

import codec
from erasure2d import cli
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


@pytest.mark.medium
def test_version(tmp_path):
    assert shell("--version", tmp_path).stdout == f"erasure2d {VERSION}, kernel path {codec.kernel_path()}\n"


@pytest.mark.slow
def test_a_console_that_lacks_our_characters(tmp_path):
    done = shell("run --sample cat --code construction1 --field 521", tmp_path, PYTHONIOENCODING="cp1251")
    assert (done.returncode, done.stderr) == (0, "")
    assert r"32 \xd7 21" in done.stdout


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize("redirection", ["2>&-", ">&- <&-", "| true"])
def test_closed_streams(redirection, tmp_path):
    done = shell(f"run --sample cat --loss 0.2 {redirection}", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads((tmp_path / "out" / "report.json").read_text())["exact"]


@pytest.mark.medium
@posix_only
def test_an_error_with_nowhere_to_go_keeps_its_status(tmp_path):
    done = shell("run absent.png 2>&-", tmp_path)
    assert (done.returncode, done.stdout) == (1, "")


@pytest.mark.slow
def test_a_disabled_compiler_is_refused_in_a_sentence(tmp_path):
    done = shell("run --sample cat", tmp_path, NUMBA_DISABLE_JIT="1")
    (line,) = done.stderr.splitlines()
    assert (done.returncode, "NUMBA_DISABLE_JIT" in line) == (1, True)


@pytest.mark.medium
@pytest.mark.parametrize(
    ("file", "named"), [("channel.py", "channel.py"), ("codec.py", "codec.py"), ("codec/__init__.py", "codec")]
)
def test_a_file_that_hides_one_of_our_packages_is_named(file, named, tmp_path):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).touch()
    last = shell("--help", tmp_path).stderr.splitlines()[-1]
    assert f"{tmp_path / named} hides" in last
    assert "rename" in last


@pytest.mark.medium
@pytest.mark.parametrize(
    ("line", "unneeded"), [("--help", "numpy"), ("decode --help", "tqdm"), ("run --help", "scipy.special")]
)
def test_only_what_a_subcommand_needs_is_imported(line, unneeded, tmp_path):
    imported = [
        row.rpartition("|")[2].strip() for row in shell(line, tmp_path, PYTHONPROFILEIMPORTTIME="1").stderr.splitlines()
    ]
    assert "erasure2d.cli" in imported
    assert not {unneeded, "streamlit", "galois"} & set(imported)


@pytest.mark.slow
@posix_only
def test_a_terminal_is_told_of_compiling_which_covers_only_what_is_needed(tmp_path):
    def on_a_terminal():
        ours, theirs = os.openpty()
        environment = os.environ | {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(tmp_path / "kernels")}
        words = [sys.executable, "-m", "erasure2d", "run", "--sample", "cat", "--loss", "5%"]
        subprocess.run(words, cwd=tmp_path, env=environment, stderr=theirs, check=True)
        os.write(theirs, b".")
        with open(ours, "rb", buffering=0) as terminal, open(theirs, "wb"):
            return terminal.read(1000)

    assert on_a_terminal().count(b"Compiling the decoder") == 1
    assert not list(tmp_path.rglob("*eliminate*"))
    assert on_a_terminal() == b"."


class Failing(io.TextIOWrapper):
    """Standard output, whose every write fails."""

    def __init__(self, number, descriptor=None):
        super().__init__(self.Bytes(number, descriptor))

    class Bytes(io.BytesIO):
        def __init__(self, number, descriptor):
            self.error = OSError(number, os.strerror(number))
            if descriptor is not None:
                self.fileno = lambda: descriptor

        def write(self, _):
            raise self.error

        writelines = write


@pytest.mark.parametrize("words", ["sweep --trials 1 --against burst", "encode --sample cat"])
@pytest.mark.parametrize(
    ("platform", "number", "is_a_file", "status"),
    [
        ("win32", errno.EINVAL, False, 0),
        ("win32", errno.EINVAL, True, 1),
        ("linux", errno.EINVAL, False, 1),
        ("linux", errno.ENOSPC, True, 1),
    ],
)
def test_only_a_closed_pipe_ends_quietly_on_simulated_windows(
    words, platform, number, is_a_file, status, tmp_path, monkeypatch, capsys
):
    with (tmp_path / "log").open("w") as log, monkeypatch.context() as patch:
        patch.setattr(cli.console, "abandon", lambda descriptor: None)
        patch.setattr(cli.console, "sys", types.SimpleNamespace(**vars(sys) | {"platform": platform}))
        patch.setattr(sys, "stdout", Failing(number, log.fileno() if is_a_file else None))
        cli.console.sys.stdout = sys.stdout
        assert cli.main(words.split()) == status
    assert ("cannot write to standard output" in capsys.readouterr().err) == bool(status)
