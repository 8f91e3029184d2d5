"""Where a code comes from: a preset, a size, a typed generator or a file. Each is declared once."""

from collections.abc import Callable
from typing import NamedTuple

import codec
from codec import Code
from erasure2d.link import presets
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state import code_file
from erasure2d.ui.state.settings import FILE, SIZED, TYPED, Settings, SettingsError


class Source(NamedTuple):
    title: str
    build: Callable[[Settings, bytes | None], Code]  # from the settings and the visitor's code file
    flags: Callable[[Code], list[str]]  # that give the command the same code
    expression: Callable[[Code], str]  # and Python
    follows_field: bool = False  # the setting `field` acts on it
    is_typed: bool = False  # its text is the setting `generator`
    needs_file: bool = False


def _preset(name: str, title: str, expression: Callable[[Code], str], only_bits: int | None = None) -> Source:
    return Source(
        title,
        lambda chosen, _: presets.named_code(name, only_bits or chosen.field),
        lambda code: ["--code", name, "--field", str(code.bits)],
        expression,
        follows_field=only_bits is None,
    )


def _systematic(code: Code) -> str:
    return f"codec.systematic_code(n={code.n}, k={code.k}, mu1={code.mu1}, mu2={code.mu2}, field={code.bits})"


def _typed(chosen: Settings, _: bytes | None) -> Code:
    typed = (chosen.generator, chosen.bits)
    return shared_cache.cached(("code", typed), lambda: codec.code_from_text(*typed))


def _loaded(_: Settings, file: bytes | None) -> Code:
    if file is None:
        raise SettingsError("No code file is loaded. Load one under “The paper”, or choose another code.")
    return code_file.read(file)


# By the values of the setting `code`.
SOURCES = {
    **{
        name: _preset(name, f"Rate {name}: {rate.overhead:.0%} extra + tail", _systematic)
        for name, rate in presets.RATES.items()
    },
    presets.MDP: _preset(presets.MDP, "MDP code, rate 1/2", lambda _: "codec.mdp_code()", only_bits=8),
    "construction1": _preset(
        "construction1", "Construction 1, rate 1/2", lambda code: f"codec.construction_1(field={code.bits})"
    ),
    "construction2": _preset(
        "construction2", "Construction 2, rate 1/3", lambda code: f"codec.construction_2(field={code.bits})"
    ),
    SIZED: Source(
        "My own size, random taps",
        lambda chosen, _: codec.systematic_code(chosen.n, chosen.k, chosen.mu1, chosen.mu2, chosen.bits),
        lambda code: ["--systematic", *map(str, (code.n, code.k, code.mu1, code.mu2)), "--field", str(code.bits)],
        _systematic,
    ),
    TYPED: Source(
        "My own generator",
        _typed,
        lambda code: ["--generator", codec.code_to_text(code).replace("\n", " "), "--field", str(code.bits)],
        lambda code: f"codec.code_from_text({codec.code_to_text(code)!r}, field={code.bits})",
        is_typed=True,
    ),
    FILE: Source(
        "Code from a file",
        _loaded,
        lambda _: ["--code-file", "code.json"],
        lambda _: "codec.code_from_json(open('code.json', 'rb').read())",
        needs_file=True,
    ),
}
