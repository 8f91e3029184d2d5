"""Codes as files."""

import json
import sys

import pytest

import codec
from codec.codes import storage
from codec.codes.arguments import MAX_COEFFICIENTS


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
        (b"\x89PNG\xff", "not a code file"),
        (b"BM6\0\0\0", "not valid JSON"),
        pytest.param(memoryview(b"\xff\xd8\xff"), "not a code file", id="memoryview"),
        ({"version": "2"}, "newer"),
        ({"version": "one"}, "whole number"),
        ({"version": True}, "whole number"),
        ({"version": 0}, "whole number"),
        ({"field_bits": 8.5}, "field_bits"),
        ({"field_bits": 60, "field_poly": 2.0**60}, "field_poly"),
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


@pytest.mark.parametrize(
    "build",
    [
        lambda: codec.construction_1(2, 1, 3, None, check=False),
        lambda: codec.systematic_code(2, 1, 0, 1, 10_000),
        lambda: codec.systematic_code(2, 1, 64, 64, 1279),
    ],
    ids=["N = 2,203", "the largest field", "above 1 MB"],
)
def test_every_code_that_is_saved_loads_again(build):
    code = build()
    assert codec.code_from_json(codec.code_to_json(code)) == code


def test_the_limit_is_above_any_saved_code_and_is_kept(monkeypatch):
    assert MAX_COEFFICIENTS * (sys.int_info.default_max_str_digits + len("[[[]]], ")) < storage.MAX_FILE_BYTES
    monkeypatch.setattr(storage, "MAX_FILE_BYTES", 10)
    with pytest.raises(ValueError, match="limit is 10"):
        codec.code_from_json(json.dumps(GOOD))


def test_numbers_as_other_programs_write_them():
    text = '{"version": "1", "field_bits": 8.0, "field_poly": 2.85e2, "generator": [[[[1.0], [2]]]]}'
    assert codec.code_from_json(text) == codec.code_from_json(json.dumps(GOOD | {"version": 1.0}))
