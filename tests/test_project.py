"""The docs against the code: their examples, names and paths."""

import inspect
import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import channel
import codec
import erasure2d
from erasure2d.installation import VERSION
from tests.released.observe import members

ROOT = Path(__file__).parents[1]
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {path.name: re.findall(r"```python\n(.*?)```", path.read_text("utf-8"), re.DOTALL) for path in DOCS}


@pytest.mark.parametrize("name", [name for name, blocks in EXAMPLES.items() if blocks])
def test_the_examples_in_the_docs_run(name):
    source = "\n".join(EXAMPLES[name])
    assert "assert " in source
    exec(source, {})


@pytest.mark.parametrize("package", [channel, codec, erasure2d])
def test_every_public_name_is_documented(package):
    text = "".join(path.read_text("utf-8") for path in DOCS)
    assert [name for name in package.__all__ if not re.search(rf"[`.]{name}\b", text)] == []
    for name in package.__all__:
        if inspect.isclass(cls := getattr(package, name)):
            assert [member for member in members(cls) if not re.search(rf"(`|\.|\w\(|\(.*, ){member}\b", text)] == [], (
                name
            )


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
    text = "".join(path.read_text("utf-8") for path in DOCS)
    paths = re.findall(r"`((?:\.ci|assets|benchmarks|channel|codec|erasure2d|tests)/[\w/.]*)`", text)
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
