"""Codes as files."""

import json

import pytest

import codec


@pytest.mark.parametrize("bits", [1, 8, 16, 64, 521])
def test_saved_codes_come_back(bits):
    code = codec.systematic_code(3, 2, 1, 2, bits)
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert codec.code_from_json(codec.code_to_json(code).encode(encoding)) == code
    assert codec.Code(code.generator) == code


GOOD = {"field_bits": 8, "field_poly": 285, "generator": [[[[1], [2]]]]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
        (b"\x89PNG\xff", "not valid JSON"),
        (" " * 1_000_001, "limit"),
        ("[1]", "not a code"),
        ({"format": "erasure2d-report"}, "not a code"),
        ({"version": 2}, "newer"),
        ({"field_bits": "8"}, "field_bits"),
        ({"field_bits": 10**6}, "field_bits"),
        ({"field_poly": 19}, "degree 8"),
        ({"field_poly": 256}, "not irreducible"),
        ({"generator": None}, "nested"),
        ({"generator": [[[[1], [2, 3]]]]}, "nested"),
        ({"generator": [[[[1.5], [2]]]]}, "integers"),
        ({"generator": [[[[1], [256]]]]}, "outside"),
        ({"generator": [[[[0], [0]]]]}, "full column rank"),
        ({"generator": [[[[1], [1]]]] * 100}, "memory"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_malformed_files_name_the_cause(content, cause):
    with pytest.raises(ValueError, match=cause):
        codec.code_from_json(json.dumps(GOOD | content) if isinstance(content, dict) else content)
