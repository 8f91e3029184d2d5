"""The layering of the packages, and the examples in the docs."""

import ast
import re
from pathlib import Path

import pytest

import channel
import codec
import erasure2d

ROOT = Path(__file__).parents[1]
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {path.name: re.findall(r"```python\n(.*?)```", path.read_text("utf-8"), re.DOTALL) for path in DOCS}


@pytest.mark.parametrize(
    ("package", "barred"),
    [
        ("codec", {"channel", "erasure2d", "streamlit", "PIL"}),
        ("channel", {"codec", "erasure2d", "streamlit", "PIL"}),
        ("erasure2d", {"streamlit"}),
    ],
)
def test_imports_go_one_way(package, barred):
    for path in (ROOT / package).rglob("*.py"):
        if "ui" not in path.relative_to(ROOT).parts:
            nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
            names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
            names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
            assert not barred & {name.split(".")[0] for name in names}, path


@pytest.mark.parametrize("name", [name for name, blocks in EXAMPLES.items() if blocks])
def test_the_examples_in_the_docs_run(name):
    source = "\n".join(EXAMPLES[name])
    assert "assert " in source
    exec(source, {})


@pytest.mark.parametrize("package", [channel, codec, erasure2d])
def test_every_public_name_is_documented(package):
    text = "".join(path.read_text("utf-8") for path in DOCS)
    assert [name for name in package.__all__ if not re.search(rf"[`.]{name}\b", text)] == []
