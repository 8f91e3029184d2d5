"""Generators as text."""

import random
import subprocess
import sys

import galois
import numpy as np
import pytest

import codec
from codec import Code, Code1D, code_from_text, code_to_text

ALPHA, GAMMA = "\N{GREEK SMALL LETTER ALPHA}", "\N{GREEK SMALL LETTER GAMMA}"
SPELLINGS = [
    "1 + z1 + a^3 z2; 1 + 6 z1 z2^2",
    "[1+z1+a^3*z2, 1+0x6*z1*z2**2]",
    f"(1 + z₁ + {ALPHA}^3 z₂, 1 + 6 z₁ z₂²)",
    r"1 + z_1 + \gamma^{3} z_2 ; 1 - 2 z2 (z1 z2) + 4 z_1 z_2^{2}",
    f"G(z1, z2) = [[1 + z1 + {GAMMA}³z2],\r\n [1 + \\alpha^5 z_{{1}} z2^2]]\n",
    "1 + z1 +\n a^18z2 + z1^9 + z1^9\n\n-1 + 6z1z2^2;",
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings_of_one_code(text):
    generator = np.zeros((2, 3, 2, 1), int)
    generator[0, 0], generator[1, 0, 0], generator[0, 1, 0], generator[1, 2, 1] = 1, 1, 8, 6
    assert code_from_text(text, "GF(16)") == Code(generator, 4)


@pytest.mark.parametrize(
    "text", ["1, 0, z1; 0, 1, z2", "[[1, 0], [0, 1], [z1, z2]]", "(1, 0)\n(0, 1)\n(z1, z2)", "[1, 0, z1\n0, 1, z2]"]
)
def test_the_longer_side_is_n(text):
    assert code_to_text(code_from_text(text, 1)) == "1, 0; 0, 1; z1, z2"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1, column 1: a term is missing"),
        ("1, z1 +", 'column 8, after "1, z1 \\+": a term is missing'),
        ("1\n1 + y", 'line 2, column 5, at "y": this is not understood'),
        ("1, z12", "column 4.*z1\\^2"),
        ("1, z", "either variable"),
        ("1, z1 2", "needs a sign"),
        ("1, 011", "octal"),
        ("1, 0x1a^2", "digit or a factor"),
        ("1, 16", "column 4.*0 to 15"),
        ("1, z1; z2, 1", "square"),
        ("1 + z1", "two entries"),
        ("1, z1, 1; z2, 1", "column 11.*equally long"),
        ("1, z1, 1,\nz2, 1, 1", "end here or go on"),
        ("1, (z1, z2)", "here is a list"),
        ("(1 + z1)(1, z2)", "a list cannot"),
        ("1, (z1", "column 4.*never closed"),
        ("1, z1)", "no partner"),
        ("1, (z1]", "is expected"),
        ("1, z1^-1", "whole number"),
        ("1, z1^2^3", "needs brackets"),
        ("1, (z1^8 + 1)^9", "power 64"),
        ("1, z1^40 z1^40", "power 64"),
        ("1, " + "(" * 21 + "1" + ")" * 21, "20 deep"),
        ("1, a^" + "9" * 4000, "3,100 digits"),
        ("1, " + "((1+z1)^31 (1+z2)^31)" * 2, "too much"),
        ("0, 0", "rank"),
        ("__import__('os')", "not understood"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_is_explained(text, message):
    with pytest.raises(ValueError, match=message):
        code_from_text(text, 4)


def test_limits_on_length_and_on_large_fields():
    with pytest.raises(ValueError, match="limit is 2,000,000"):
        code_from_text("1" * 2_000_001, 4)
    with pytest.raises(ValueError, match="too much"):
        code_from_text("1, " + " + ".join(["a^" + "9" * 150] * 25), 521)
    with pytest.raises(ValueError, match="too much"):  # the test of its rank
        code_from_text(";".join(["(1+z1)^31 (1+z2)^31, (1+z1)^31 (1+z2)^31"] * 3), 521)
    with pytest.raises(ValueError, match="write 2 for x"):
        code_from_text("1, a", 2000)


def test_one_variable():
    for text in ("1 + D + D^2, (1 + D)^2", "1 + z + z²; 1 + z**2"):
        assert Code1D.from_text(text, "GF(2)").coefficients[..., 0].tolist() == [[1, 1], [1, 0], [1, 1]]
    for text, message in [("1, z2", "one variable"), ("z, D", "one letter"), ("1, 0x1D", "digit or a factor")]:
        with pytest.raises(ValueError, match=message):
            Code1D.from_text(text, 8)


def random_expression(rng, field, point, depth):
    """A text, and the value that galois gives it at `point`."""
    if depth == 0:
        number, exponent = rng.randrange(field.order), rng.randrange(10**6)
        atoms = [(str(number), field(number)), (hex(number), field(number)), ("z1", point[0]), ("z_2", point[1])]
        return rng.choice([*atoms, (f"a^{exponent}", field.primitive_element ** (exponent % (field.order - 1)))])
    (left, first), (right, second) = (random_expression(rng, field, point, depth - 1) for _ in range(2))
    return rng.choice(
        [
            (f"{left} + {right}", first + second),
            (f"{left} - ({right})", first - second),
            (f"({left})[{right}]", first * second),
            (f"({left})^3 + {right}", first * first * first + second),
        ]
    )


@pytest.mark.parametrize(("bits", "modulus"), [(1, None), (4, None), (5, None), (8, None), (8, 0x11B)])
def test_expressions_have_the_values_that_galois_gives(bits, modulus):
    field = galois.GF(2**bits, irreducible_poly=modulus)
    rng = random.Random(bits)
    for _ in range(30):
        point = [field(rng.randrange(field.order)) for _ in range(2)]
        text, expected = random_expression(rng, field, point, depth=3)
        entry = code_from_text(f"1, {text}", field if modulus else bits).coefficients[:, :, 1, 0]
        value = field(0)
        for down, across in np.argwhere(entry).tolist():
            value = value + field(int(entry[down, across])) * point[0] ** down * point[1] ** across
        assert value == expected, text


@pytest.mark.parametrize("bits", [1, 4, 8, 16, 521])
def test_text_gives_an_equal_code_even_with_padded_memory(bits):
    rng = np.random.default_rng(bits)
    for seed in range(20):
        k, extra, mu1, mu2 = rng.integers([1, 1, 0, 0], 4)
        generator = codec.systematic_code(k + extra, k, mu1, mu2, bits, seed=seed).coefficients.copy()
        generator[:, :, k:][rng.random(generator[:, :, k:].shape) < rng.random()] = 0
        code = Code(generator, bits)
        assert code_from_text(code_to_text(code), bits) == code


@pytest.mark.slow
def test_the_largest_code_comes_back():
    code = Code(np.full((64, 64, 16, 1), 65535), 16)
    assert code_from_text(code_to_text(code), code.field) == code


def test_any_text_gives_a_code_or_one_line_of_value_error():
    rng = random.Random(0)
    pieces = [*"()[]{},;+-*^_\\ \n\r\t\x00\x85\ud800²₁٣aDzx019", "z1", "z2", "0x", "**", "64", "G="]
    accepted = 0
    for _ in range(3000):
        characters = list(rng.choice(SPELLINGS))
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(characters))
            characters[start : start + rng.randint(0, 3)] = rng.choices(pieces, k=rng.randint(0, 2))
        text = "".join(characters)
        for read, given in [(code_from_text, text), (Code1D.from_text, text.replace("z1", "z").replace("z2", "z"))]:
            message = ""
            try:
                read(given, 4)
                accepted += 1
            except ValueError as error:
                message = str(error)
            assert message.isprintable()
            assert len(message) < 200
    assert accepted > 100


@pytest.mark.medium
def test_common_fields_need_no_galois():
    script = (
        "import sys, codec\n"
        "for bits in (1, 4, 8, 16): repr(codec.code_from_text('1, a z1', bits))\n"
        "assert 'galois' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(("bits", "text"), [(16, "1; 255 z1"), (17, "1; 0xff z1")])
def test_numbers_are_hexadecimal_only_in_large_fields(bits, text):
    assert code_to_text(code_from_text("1, 255 z1", bits)) == text


def test_too_many_coefficients_are_refused_before_any_entry_is_worked_out():
    with pytest.raises(ValueError, match="coefficients and the limit"):
        code_from_text(", ".join(["16 z1^60 z2^60"] * 500), 4)  # 16 is outside the field


def test_in_a_large_field_only_products_of_real_numbers_count_as_work():
    def text(factor):
        down, across = (" + ".join(f"{factor} {z}^{power}" for power in range(1, 41)) for z in ("z1", "z2"))
        return "1, " + " + ".join([f"({down}) ({across})"] * 5)

    assert code_from_text(text(1), 521).mu1 == 40
    with pytest.raises(ValueError, match="too much"):
        code_from_text(text(3), 521)
