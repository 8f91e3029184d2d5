"""The design that the folders show: who may import whom, and what is private."""

import ast
import functools
import importlib.util
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOURCES = sorted(path for package in ("channel", "codec", "erasure2d") for path in (ROOT / package).rglob("*.py"))

# Each may import itself and those before it. A package's own name stands for the files at its top.
LAYERS = [
    "channel",
    "codec.kernels",
    "codec.algebra",
    "codec.codes",
    "codec.decoders",
    "codec.punctured",
    "codec",
    "erasure2d.amounts",
    "erasure2d.installation",
    "erasure2d.lazy",
    "erasure2d.resources",
    "erasure2d.wording",
    "erasure2d.pictures",
    "erasure2d.pipeline",
    "erasure2d.packets",
    "erasure2d.experiments",
    "erasure2d.ui.serving",
    "erasure2d.ui.state",
    "erasure2d.ui.scene",
    "erasure2d.ui.components",
    "erasure2d.ui.controls",
    "erasure2d.ui.views",
    "erasure2d.ui",
    "erasure2d.cli.signals",
    "erasure2d.cli.flags",
    "erasure2d.cli.transports",
    "erasure2d.cli.outputs",
    "erasure2d.cli.sending",
    "erasure2d.cli",
    "erasure2d",
]
APART = [
    ("codec", "channel"),
    ("codec.decoders.paper", "codec.decoders.exact"),
    ("codec.decoders.exact", "codec.decoders.paper"),
    ("erasure2d.ui.scene", "streamlit"),
]
ONLY_IN = {"streamlit": "erasure2d.ui", "PIL": "erasure2d", "numba": "codec.kernels", "llvmlite": "codec.kernels"}
INTERNALS = ROOT / "erasure2d" / "ui" / "serving" / "internals.py"
NAMED_TUPLE_METHODS = {"_asdict", "_fields", "_replace"}


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


def within(module, package):
    return f"{module}.".startswith(f"{package}.")


def layer_of(module):
    return next((index for index, layer in enumerate(LAYERS) if within(module, layer)), -1)


@functools.cache
def nodes_of(path):
    return list(ast.walk(ast.parse(path.read_text("utf-8"))))


def imports_of(path):
    """The full name of everything that a file imports."""
    for node in nodes_of(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), module_of(path.parent))
            yield from (f"{base}.{alias.name}" for alias in node.names)


def test_imports_go_down_only():
    for path in SOURCES:
        module = module_of(path)
        for name in imports_of(path):
            assert layer_of(name) <= layer_of(module), (module, name)
            assert not any(within(module, user) and within(name, used) for user, used in APART), (module, name)
            assert within(module, ONLY_IN.get(name.split(".")[0], module)), (module, name)


@pytest.mark.parametrize("package", ["channel", "codec"])
def test_erasure2d_uses_the_front_doors(package):
    doors = {package} | {f"{package}.{name.split('.')[-1]}" for name in imports_of(ROOT / package / "__init__.py")}
    for path in (ROOT / "erasure2d").rglob("*.py"):
        used = {name for name in imports_of(path) if within(name, package)}
        attributes = (node for node in nodes_of(path) if isinstance(node, ast.Attribute))
        used |= {f"{package}.{node.attr}" for node in attributes if getattr(node.value, "id", "") == package}
        assert used <= doors, path


def test_an_underscore_means_private_to_its_file():
    for path in set(SOURCES) - {INTERNALS}:
        nodes = nodes_of(path)
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        stored = [node for node in nodes if isinstance(getattr(node, "ctx", None), ast.Store)]
        own |= {getattr(node, "attr", None) or getattr(node, "id", None) for node in stored}
        used = {node.attr for node in nodes if isinstance(node, ast.Attribute)} - own - NAMED_TUPLE_METHODS
        used |= {part for name in imports_of(path) for part in name.split(".")}
        assert [name for name in used if name.startswith("_") and not name.endswith("__")] == [], path


def test_only_one_file_reaches_into_streamlit():
    public = {"streamlit", "streamlit.delta_generator.DeltaGenerator", "streamlit.web.cli"}  # the last is its command
    for path in set(SOURCES) - {INTERNALS}:
        assert {name for name in imports_of(path) if within(name, "streamlit")} <= public, path


def test_every_folder_has_a_layer_and_says_what_it_holds():
    for folder in {path.parent for path in SOURCES}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text("utf-8"))), folder
        assert folder.is_relative_to(ROOT / "channel") or ".".join(folder.relative_to(ROOT).parts[:2]) in LAYERS


def test_the_command_treats_all_kinds_of_reception_alike():
    for path in (ROOT / "erasure2d" / "cli").rglob("*.py"):
        assert not any(".reception." in name for name in imports_of(path)), path
        assert "begun" not in {node.attr for node in nodes_of(path) if isinstance(node, ast.Attribute)}, path


@pytest.mark.parametrize("room", ["channel", "erasure2d/packets", "erasure2d/cli", "erasure2d/ui"])
def test_no_folder_is_a_heap(room):
    for folder in {path.parent for path in (ROOT / room).rglob("*.py")}:
        assert len(list(folder.glob("*.py"))) <= 12, folder
