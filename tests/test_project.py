"""The docs against the code: their programs, commands, links, names and paths."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from packaging.requirements import Requirement

import channel
import codec
import erasure2d
from erasure2d.installation import VERSION
from tests.erasure2d.cli.calls import run
from tests.erasure2d.ui.script import start

ROOT = Path(__file__).parents[1]
DOCS = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {path.name: re.findall(r"```python\n(.*?)```", path.read_text("utf-8"), re.DOTALL) for path in DOCS}

TEXT = "".join(path.read_text("utf-8") for path in DOCS)
# `app` serves until it is stopped, and has tests of its own.
COMMANDS = re.findall(
    r"^(?:uv run )?erasure2d (?!app)(.*)", "".join(re.findall(r"```sh\n(.*?)```", TEXT, re.DOTALL)), re.MULTILINE
)
LINKS = sorted(set(re.findall(r"http://127\.0\.0\.1:8501/\?([^)>\s]*)", TEXT)))


@pytest.mark.parametrize("name", [name for name, blocks in EXAMPLES.items() if blocks])
def test_the_examples_in_the_docs_run(name):
    source = "\n".join(EXAMPLES[name])
    assert "assert " in source
    exec(source, {})


@pytest.mark.slow
def test_the_commands_in_the_docs_run(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)
    assert len(COMMANDS) > 5
    for command in COMMANDS:
        assert run(*shlex.split(command, comments=True)) == 0, command


@pytest.mark.slow
@pytest.mark.parametrize("query", LINKS)
def test_the_links_to_the_page_open_without_a_complaint(query):
    page = start(**dict(parse_qsl(query)))
    assert not page.error
    assert not any("link" in warning.value for warning in page.warning)


@pytest.mark.parametrize("package", [channel, codec, erasure2d])
def test_every_public_name_is_documented(package):
    assert [name for name in package.__all__ if not re.search(rf"[`.]{name}\b", TEXT)] == []


def test_the_links_in_the_docs_lead_somewhere():
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    for doc in DOCS:
        for file, anchor in re.findall(r"\]\((?!https:)([\w./-]*)#?([\w-]*)\)", doc.read_text("utf-8")):
            target = doc.parent / file if file else doc
            assert target.exists(), (doc.name, file)
            assert not anchor or anchor in anchors(target), (doc.name, file, anchor)


def test_the_paths_in_the_docs_exist():
    paths = re.findall(r"`((?:\.ci|assets|benchmarks|channel|codec|erasure2d|tests)/[\w/.]*)`", TEXT)
    assert len(paths) > 10
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_version_is_the_same_in_both_places():
    assert tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"] == VERSION


def test_every_direct_dependency_has_a_tested_version_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    extras = project["project"]["optional-dependencies"]
    pins = {pin.name: pin for pin in map(Requirement, project["tool"]["uv"]["constraint-dependencies"])}
    wanted = [Requirement(each) for each in (*project["project"]["dependencies"], *extras["test"], *extras["dev"])]
    assert set(pins) == {each.name for each in wanted}
    for each in wanted:
        (tested,) = pins[each.name].specifier
        assert tested.operator == "=="
        assert each.marker or tested.version in each.specifier
