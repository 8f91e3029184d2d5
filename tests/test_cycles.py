"""No two files import each other, directly or through others. Imports for types and inside functions count."""

import ast
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def modules_of(folder: Path) -> dict[str, Path]:
    """The file of each module of a package, by its dotted name."""
    modules = {}
    for path in sorted(folder.rglob("*.py")):
        parts = path.relative_to(folder.parent).with_suffix("").parts
        modules[".".join(parts).removesuffix(".__init__")] = path
    return modules


def imported_by(module: str, modules: dict[str, Path]) -> Iterator[str]:
    path = modules[module]
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                submodule = f"{source}.{alias.name}"
                yield submodule if submodule in modules else source


def cycle_in(folder: Path) -> list[str]:
    """Modules that import each other in a ring, with the first repeated at the end. Empty if there are none."""
    modules = modules_of(folder)
    imports = {module: sorted(imported_by(module, modules)) for module in modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


# One package at a time is enough, as test_layers.py lets each use only those below it.
@pytest.mark.parametrize("package", ["channel", "codec", "erasure2d"])
def test_no_files_import_each_other(package):
    cycle = cycle_in(ROOT / package)
    assert not cycle, " imports ".join(cycle)


@pytest.mark.parametrize(
    ("last_line", "ring"),
    [
        ("import os", set()),
        ("from . import second", {"second", "third"}),
        ("import shop.second", {"second", "third"}),
        ("from shop.first import name", {"first", "second", "third"}),
        ("if TYPE_CHECKING: from .second import Name", {"second", "third"}),
        ("def late(): from .second import name", {"second", "third"}),
        ("from . import name", {"shop", "first", "second", "third"}),
    ],
)
def test_every_kind_of_import_counts(tmp_path, last_line, ring):
    folder = tmp_path / "shop"
    folder.mkdir()
    (folder / "__init__.py").write_text("from .first import name")
    (folder / "first.py").write_text("from . import second")
    (folder / "second.py").write_text("from .third import name")
    (folder / "third.py").write_text(last_line)
    assert {module.removeprefix("shop.") for module in cycle_in(folder)} == ring
