"""Generators as other programs print them."""

import json
import random
import re
from collections import Counter

import galois
import numpy as np
import pytest

import codec
from codec import Code, Code1D, code_from_text, code_to_text
from codec.codes.text.expansion import read_generator
from tests.reference import DATA

from .printing import STYLES, random_matrix

CASES = json.loads((DATA / "generators.json").read_text(encoding="utf-8"))


def read(text, field=4):
    variables = 1 if re.search(r"D|z(?![_0-9₁₂^²])|0o|0b|\bx\b|poly2", text) else 2
    return read_generator(text, field, variables).tolist()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_each_kind_has_its_meaning(case):
    from_text = code_from_text if case["variables"] == 2 else Code1D.from_text
    pasted, meant = (from_text(case[key], case["field"]) for key in ("text", "means"))
    assert np.array_equal(pasted.coefficients, meant.coefficients)


@pytest.mark.parametrize("style", STYLES)
def test_a_printed_matrix_comes_back_equal_or_is_refused(style, record_property):
    rng, outcomes = random.Random(style), Counter()
    for _ in range(300):
        bits, variables = rng.choice([1, 1, 2, 4]), rng.choice([1, 2])
        matrix, generator = random_matrix(rng, bits, variables)
        text = STYLES[style](matrix, rng)
        try:
            found = read_generator(text, bits, variables)
        except ValueError as error:
            outcomes[str(error).partition('": ')[2][:20]] += 1
        else:
            assert np.array_equal(found, generator), text
    record_property("refused", outcomes.total() / 300)
    assert set(outcomes) <= {"the blank before thi", "this line could go o"}
    may_be_unclear = style in ("Sage", "MATLAB", "ours in brackets", "wrapped lines")
    assert outcomes.total() <= (75 if may_be_unclear else 0)


@pytest.mark.parametrize(
    ("text", "means"),
    [
        ("[1 -D]", "1, D"),
        ("[1 - D D]", "1 + D, D"),
        ("[1 +D 1]", "1, D, 1"),
        ("[1 ...\n D]", "1, D"),
        ("[1+z1z2 1+z1]", "1 + z1*z2, 1 + z1"),
        ("[1 + 2 z1   1 + z1 z2]", "1 + 2*z1, 1 + z1*z2"),
        ("[z1 + 1   z2; z1   z2; z2   z1]", "z1 + 1, z2; z1, z2; z2, z1"),
        ("[z1*z2 z1; z2 z1; z1 z2]", "z1*z2, z1; z2, z1; z1, z2"),
        ("[1 + 2 z1; 1 + 3 z2; 1 + 4 z2]", "1 + 2*z1; 1 + 3*z2; 1 + 4*z2"),
        ("[z1 + z1 z2; 1 + z1 z2; z1 z2]", "z1 + z1*z2; 1 + z1*z2; z1*z2"),
        ("[1 + z1 z2; z1 z2]", "1 + z1*z2; z1*z2"),
        ("[1, z1 z2]", "1, z1*z2"),
        ("1, z1 z1   z2", "1, z1^2*z2"),
        ("[[1 0 D],\n [0 1 D]]", "1, 0, D; 0, 1, D"),
        ("[1 0 D] [0 1 D]", "1, 0, D; 0, 1, D"),
        ("ans =\n\n[D + 1, D]", "D + 1, D"),
        ("1\t-z1\t- z2\n", "1, z1, z2"),
        ("1 +\tz1,\tz2", "1 + z1, z2"),
        ("1 + z1\n + z2\n1", "1 + z1 + z2; 1"),
        ("1 + z1\n-z2\n1", "1 + z1; z2; 1"),
        ("1+z1\n-z2", "1 + z1; z2"),
        ("1+z1\n-z2;1", "1 + z1 + z2; 1"),
        ("1 + z1\n-z2\n1;\n", "1 + z1; z2; 1"),
        ("poly2trellis(65, [1 2])", "D^64, D^63"),
        ("1 + z1\n- z2, 1", "1 + z1 + z2, 1"),
        (r"$\mathbf{G}(D) = \left[ 1 + D^2 \quad D \right].$", "1 + D^2, D"),
        (
            "\\left(\\begin{array}{rr}\n{\\left(a + 1\\right)} z_{1}\n z_2 & 1 \\\\[2pt]\n\\end{array}\\right)",
            "3 z1 z2, 1",
        ),
        ("1, z²₁ z₂", "1, z1^2 z2"),
        ("[[0b111, 0B101, 0b110, 0b0]]", "1 + D + D^2, 1 + D^2, D + D^2, 0"),
        ("x^2 + 3x + 1, 0x3 x^2 + a", "D^2 + 3 D + 1, 3 D^2 + a"),
        ("Matrix([[1], [z1**2 + 0x2*z1 + 0X3]])", "1, z1^2 + 2 z1 + 3"),
        ("1, 6 z1**2", "1, 6 z1^2"),
        ("1; 6*z1**2", "1, 6 z1^2"),
        ("1, 6*z1**2*z2^2", "1, 6 z1^2 z2^2"),
        ("0o0, 0o1, 0o6", "0, 1, D + D^2"),
        ("t = poly2trellis([3 2], [6 1 0; 0, 2, 3]);", "1 + D, D^2, 0; 0, 1, 1 + D"),
    ],
)
def test_what_the_text_shows_is_taken(text, means):
    assert read(text) == read(means)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1 + z1 z2; z2 + z1 z2; z1 z2]", r"column 9.*write \* for every product, and a comma between entries"),
        ("[1 +D; 1 +D^2; D +D^2]", "could be inside an entry"),
        ("[z2 + 2 z1   z2 + z1 z2]", "could be inside an entry"),
        ("[1+D D D; D D^2]", "could be inside an entry"),
        ("[1+D, D^{2} D]", "could be inside an entry"),
        ("[1, z1*z2 z2]", "could be inside an entry"),
        ("1+D D D; D D^2 D", "could be inside an entry"),
        ("(z1  z2; z2  z1; z1  z2)", "could be inside an entry"),
        ("[1+D D; D D]", "square"),
        ("[z1*z2 z2; z2 z1]", "square"),
        ("1 + z1\n- z2\n1", "line 2, column 1.*join the two lines, or end the first with ;"),
        ("1+z1\n-z2\n1", "begin a row"),
        ("1 + z1\n-z2; 1", "begin a row"),
        ("1 + z1\n- z2; 1\nz1", "begin a row"),
        ("1\t\tz1", "empty"),
        ("\t1\tz1\t1\n1\tz1\t1\t", "empty"),
        ("H = [1, z1]", "not understood"),
        ("Matrix([[1], [z1**2 + z1*z2 + 2*z1 + z2 + 1]])", "column 31.*drop each term with an even number.*0x2"),
        ("Matrix([\n[       1],\n[z1*z2 + 3]])", "SymPy"),
        ("[1, D**2 - 2*D + 1]", "SymPy"),
        ("Matrix([[1, 20*z1]])", "SymPy"),
        (r"\left[\begin{matrix}1\\z_{1}^{2} + 2 z_{1} + 1\end{matrix}\right]", "SymPy"),
        ("1 + x z, 1", "one letter"),
        ("1 + x z1, 1", "one variable"),
        ("1, 1 + 0b11*D", "taps or an element"),
        ("0b12, 0b1", "digits 0 to 1"),
        ("0o18, 0o1", "digits 0 to 7"),
        ("0o1 0o3, 1", "needs a sign"),
        ("0o1, 0o" + "7" * 22, "power 64"),
        ("poly2trellis(3, [17 5])", "17 has 4 bits"),
        ("poly2trellis(3, [8 5])", "not octal"),
        ("poly2trellis(66, [7 5])", "from 1 to 65"),
        ("poly2trellis(0, [0 0])", "from 1 to 65"),
        ("poly2trellis(3, [7 5], 7)", "feedback"),
        ("poly2trellis([3 3], [7 5])", "for each row"),
        ("poly2trellis([3 3 3], [7 5; 5 7; 1 1])", "n must exceed k"),
        ("poly2trellis(3, {'1 + x', '1'})", "octal numbers"),
        ("171, 133", r"outside GF\(2\^4\).*poly2trellis"),
    ],
)
def test_what_is_unclear_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_a_2d_code_takes_no_octal_but_says_what_to_write():
    with pytest.raises(ValueError, match=r"Along each row it is: 1 \+ z2, 1 \+ z2 \+ z2\^2$"):
        code_from_text("poly2trellis(3, [6 7])", 1)
    with pytest.raises(ValueError, match="write 0o13 as"):
        code_from_text("0o13, 0o15", 1)
    with pytest.raises(ValueError, match="write 0b1011 as"):
        code_from_text("0b111, 0b101", 1)


def test_each_example_in_the_docs_is_read_on_the_page_unless_it_is_for_code1d():
    docs = (DATA.parents[1] / "docs" / "formats.md").read_text(encoding="utf-8")
    table = docs.partition("| From | Example | Note |")[2].partition("\n\n")[0]
    examples = re.findall(r"^\| [^|]+ \| `(.+?)` \|(.*)", table, re.MULTILINE)
    assert len(examples) > 5
    for text, note in examples:
        code = (Code1D.from_text if "For `Code1D`" in note else code_from_text)(text, 8)
        assert (code.n, code.k) == (2, 1), text


def test_bare_numbers_stay_constants_and_get_a_note():
    code = code_from_text("171, 133", 8)
    assert code.coefficients.tolist() == [[[[171], [133]]]]
    meant = code_from_text(codec.no_memory_note(code).partition("write: ")[2], 1)
    assert np.array_equal(meant.coefficients[0], Code1D.from_text("poly2trellis(7, [171 133])", 1).coefficients)
    for text in ("1, 1", "1, 9"):
        assert codec.no_memory_note(code_from_text(text, 8)).endswith("by itself.")
    assert [codec.no_memory_note(code_from_text(text, 8)) for text in ("1, z1", "1, z2")] == [None, None]


@pytest.mark.parametrize(
    "term", ["{tap} z1^{down} z2^{across}", "{tap}*z1**{down}*z2**{across}", "a^{tap} z1 z2^{across}"]
)
def test_a_long_text_is_read_as_a_short_one_is(term):
    rng = random.Random(0)
    terms = [
        term.format(tap=rng.randrange(1, 256), down=rng.randrange(12), across=rng.randrange(12)) for _ in range(99)
    ]
    text = f"[1 + {' + '.join(terms)}; 1 + z1 z2]"
    assert code_from_text(text + " " * 200_000, 8) == code_from_text(text, 8)


@pytest.mark.parametrize("frame", ["{}", "[{}]"])
def test_a_large_code_fits_the_limit_as_a_whole_term_counts_once(frame):
    taps = np.random.default_rng(0).integers(1, 256, (65, 65, 8, 1))  # over 260,000 numbers, variables and signs
    entries = (
        " + ".join(f"{tap} z1^{down} z2^{across}" for (down, across), tap in np.ndenumerate(taps[..., row, 0]))
        for row in range(8)
    )
    assert np.array_equal(read_generator(frame.format(", ".join(entries)), 8, 2), taps)


def test_a_mistake_in_a_long_text_is_shown_at_its_term():
    with pytest.raises(ValueError, match=r"column 8\b.*outside GF"):
        code_from_text("1, 1 + 300 z1 z2 + 1" + " " * 200_000, 8)


def test_an_exponent_in_a_long_text_does_not_begin_a_term():
    assert code_from_text("1, z2^2 z1 z2 + 1" + " " * 200_000, 8) == code_from_text("1, 1 + z1 z2^3", 8)


def test_a_long_text_of_a_1d_code_takes_no_term_in_two_variables():
    with pytest.raises(ValueError, match="the one variable z, D or x"):
        Code1D.from_text("1, 1 + z1 z2 + 1" + " " * 200_000, 8)


def test_blanks_part_entries_in_a_long_text_too():
    assert code_to_text(code_from_text("[1 + z1 z2]" + " " * 200_000, 8)) == "1 + z1; z2"


def test_too_many_signs_are_refused_before_they_are_parsed():
    with pytest.raises(ValueError, match="over 200,000 terms and signs"):
        code_from_text("1+" * 999_999, 8)
    with pytest.raises(ValueError, match="must leave no doubt"):
        code_from_text("[" + "z1 " * 40_000 + "]", 8)


MATLABS = "GF(64) mod x^6 + x + 1"


@pytest.mark.parametrize(
    "name", [MATLABS, "GF(2^6) modulo 0x43", "GF(64) mod 67", "GF(64) mod D^6+D+1", "GF(64) mod 1 + x + x⁶"]
)
def test_the_modulus_is_part_of_a_code(name):
    text = "1 + a^60 z + a^45 z^2, 1 + a^18 z + a^55 z^2"
    a = galois.GF(64, irreducible_poly="x^6 + x + 1").primitive_element
    code = Code1D.from_text(text, name)
    assert code.coefficients[..., 0].tolist() == [[1, 1], [a**60, a**18], [a**45, a**55]]
    assert code.is_mdp()
    assert not Code1D.from_text(text, "GF(64)").is_mdp()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("GF(64) mod x^6 + 1", "not irreducible"),
        ("GF(64) mod x^5 + x^2 + 1", "must have degree 6"),
        ("GF(64) mod x^6 + x + x + 1", "different powers"),
        ("GF(64) mod", "different powers"),
        ("GF(64) mod x^999999999", "different powers"),
        ("GF(64) mod 1000011", "binary or decimal"),
        ("GF(64) mod 6 7", "different powers"),
    ],
)
def test_a_modulus_that_gives_no_such_field_is_refused(name, message):
    with pytest.raises(ValueError, match=message):
        code_from_text("1, z1", name)


def test_the_description_names_the_modulus_and_an_a_that_is_not_x():
    def described(field):
        return codec.describe_code(code_from_text("1, 1, z1 z2^2", field))

    assert described(MATLABS) == "n = 3, k = 1, memory 1 down and 2 across, over GF(2^6) mod x^6 + x + 1"
    assert described("GF(256) mod 0x11B").endswith("x^8 + x^4 + x^3 + x + 1, where x is not primitive, so a is x + 1")
    assert described("GF(2) mod x").endswith("over GF(2)")
    assert code_from_text("1, a", "GF(256) mod 0x11B") == Code([[[[1], [3]]]], galois.GF(256, irreducible_poly=0x11B))


def test_column_distances_settle_what_the_minors_cannot():
    code = Code1D.from_text("poly2trellis(7, [171 133])", "GF(2)")
    assert [code.column_distance(j) for j in range(3)] == [2, 3, 3]  # the bounds are 2, 3 and 4
    assert not any([code.is_mdp(), code.is_mdp("generator"), code.is_reverse_mdp(), code.is_complete_mdp()])
