"""Break a thing, and see the claim about it fail."""

import pytest

import codec
from codec.decoders.paper import algorithm2, line_steps, simple
from erasure2d.experiments.paper import constructions, decoding, performance


def never(*_, **__):
    return False


def without_restart(*arguments, real=codec.algorithm_1, **options):
    return real(*arguments, **options | {"restart": False})


def with_a_wrong_symbol(*arguments, real=codec.decode, **options):
    out = real(*arguments, **options)
    out.message[0, 0] ^= 1
    out.known[0, 0] = True
    return out


BREAKS = {
    "11 erasures for 9": (codec, "guarantees", lambda _: codec.Guarantees(11, 2), performance, ["Square theorem"]),
    "8 erasures for 9": (codec, "guarantees", lambda _: codec.Guarantees(8, 2), performance, ["Square theorem"]),
    "3 rows for 2": (codec, "guarantees", lambda _: codec.Guarantees(9, 3), performance, ["true form"]),
    "no rows": (codec, "guarantees", lambda _: codec.Guarantees(9, 0), performance, ["true form"]),
    "no line is decoded": (
        line_steps.Lines,
        "decode",
        never,
        performance,
        ["Square", "true form", "simple", "advantage"],
    ),
    "no simple decoder": (simple, "simple_decoder", never, performance, ["simple decoder"]),
    "no line code": (
        line_steps.Lines,
        "_slider",
        lambda *_: None,
        decoding,
        ["2.1", "2.2", "v24 erased, with degrees", "v22 erased, with degrees unknown"],
    ),
    "no partial recovery": (algorithm2, "algorithm_2_3", never, decoding, ["Example 2, with degrees"]),
    "no re-encoding": (line_steps.Lines, "re_encode", never, decoding, ["Example 1"]),
    "no restart": (codec, "algorithm_1", without_restart, decoding, ["Restart"]),
    "a wrong symbol": (codec, "decode", with_a_wrong_symbol, decoding, ["Sufficiency", "Example"]),
    "all is MDP": (codec.Code1D, "is_mdp", lambda *_: True, constructions, ["criteria"]),
    "no complete MDP": (codec.Code1D, "is_complete_mdp", never, constructions, ["Construction 1"]),
    "low distances": (
        codec.Code1D,
        "column_distance",
        lambda *_: 2,
        constructions,
        ["criteria", "(2,1,2)", "property (1)", "Remark"],
    ),
    "a wrong bound": (codec, "construction_1_bound", lambda *_: 320, constructions, ["Construction 1"]),
}


@pytest.mark.parametrize(("owner", "name", "broken", "part", "items"), BREAKS.values(), ids=BREAKS)
def test_the_claims_notice(owner, name, broken, part, items, monkeypatch):
    held = [claim.item for claim in part.claims() if claim.holds]  # this also fills the caches with true answers
    monkeypatch.setattr(owner, name, broken)
    failed = [claim.item for claim in part.claims() if not claim.holds and claim.item in held]
    assert [item for item in items if not any(item in title for title in failed)] == []
