"""Where a code comes from: a preset, a size, a typed generator or a file. Each is declared once."""

from collections.abc import Callable
from typing import NamedTuple

import codec
from codec import Code
from erasure2d.pipeline import presets
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state import code_file
from erasure2d.ui.state.settings import FILE, SIZED, TYPED, Settings, SettingsError
from erasure2d.wording import counted


class Source(NamedTuple):
    title: str
    build: Callable[[Settings, bytes | None], Code]  # it takes the settings and the visitor's code file
    flags: Callable[[Code], list[str]]  # these give the command the same code
    expression: Callable[[Code], str]  # this gives Python the same code
    fields: tuple[int, ...] = ()  # the choices for the setting `field`; with none, that setting has no effect
    is_typed: bool = False  # its text is the setting `generator`
    needs_file: bool = False
    name: str = "your code"  # what a sentence calls it


def _preset(key: str, name: str, title: str, expression: Callable[[Code], str], fields: tuple[int, ...]) -> Source:
    return Source(
        title,
        lambda chosen, _: presets.named_code(key, chosen.field if fields else 8),
        lambda code: ["--code", key, "--field", str(code.bits)],
        expression,
        fields,
        name=name,
    )


def _by_rate(rate: str) -> Source:
    n, k, _, _ = presets.RATES[rate]
    title = f"Rate {rate}: {counted(k, 'tile')}, {counted(n - k, 'repair')}"
    return _preset(rate, f"rate {rate}", title, _systematic, presets.FIELDS)


def _construction(number: int, rate: str) -> Source:
    def expression(code: Code) -> str:
        return f"codec.construction_{number}(field={code.bits})"

    name = f"Construction {number}"
    return _preset(f"construction{number}", name, f"{name}, rate {rate}", expression, presets.CONSTRUCTIONS_FIELDS)


def _systematic(code: Code) -> str:
    return f"codec.systematic_code(n={code.n}, k={code.k}, mu1={code.mu1}, mu2={code.mu2}, field={code.bits})"


def _typed(chosen: Settings, _: bytes | None) -> Code:
    field = f"GF(2^{chosen.bits}) mod {chosen.modulus}" if chosen.modulus else chosen.bits

    def read() -> Code:
        try:
            return codec.code_from_text(chosen.generator, field)
        except ValueError as error:
            where = "" if chosen.view == "paper" else ". Mend it under “The paper”, in “My own grid and code”"
            raise SettingsError(f"Your own generator cannot be read: {error}{where}") from None

    return shared_cache.cached(("code", chosen.generator, field), read)


def _field(code: Code) -> int | str:
    """Name the code's field in the form that the library and the command take."""
    return code.bits if code.gf.has_default_modulus else code.gf.spelled_out


def _loaded(_: Settings, file: bytes | None) -> Code:
    if file is None:
        raise SettingsError("No code file is loaded. Load one in the inspector of “Design”, or choose another code.")
    return code_file.read(file)


# The keys are the values of the setting `code`.
SOURCES = {
    **{name: _by_rate(name) for name in presets.RATES},
    presets.MDP: _preset(presets.MDP, "the MDP code", "MDP code, rate 1/2", lambda _: "codec.mdp_code()", fields=()),
    "construction1": _construction(1, "1/2"),
    "construction2": _construction(2, "1/3"),
    SIZED: Source(
        "My own size, random taps",
        lambda chosen, _: codec.systematic_code(chosen.n, chosen.k, chosen.mu1, chosen.mu2, chosen.taps_bits),
        lambda code: ["--systematic", *map(str, (code.n, code.k, code.mu1, code.mu2)), "--field", str(code.bits)],
        _systematic,
    ),
    TYPED: Source(
        "My own generator",
        _typed,
        lambda code: ["--generator", codec.code_to_text(code), "--field", str(_field(code))],
        lambda code: f"codec.code_from_text({codec.code_to_text(code)!r}, field={_field(code)!r})",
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
