"""Cut a generator's text into numbers, names and signs, each with its place."""

import re
import unicodedata
from typing import NamedTuple

MAX_CHARACTERS = 2_000_000
MAX_TOKENS = 200_000  # enough for the largest code, as a longer text is read a whole term at a time
MAX_DIGITS = 3_100  # an element of GF(2^10,000) has up to 3,011
_EXCERPT = 12  # characters that a message quotes

NO_GAP, BLANK, WIDE, TAB = range(4)  # what stands before a token
STARTS_A_FACTOR = frozenset({"number", "taps", "element", "variable", "term", "(", "[", "{"})
ENDS_A_FACTOR = frozenset({"number", "taps", "element", "variable", "term", "raised", ")", "]", "}"})

# As in "G(z1, z2) = ...", or MATLAB's "ans = ...". Another letter could be a parity check.
_NAME = r"(?: G[0-9]? | g | ans | \\math(?:bf|rm|cal)\{G\} )"
_GAP = r"""(?: [^\S\r\n\u2028\u2029] | [~$\u200b\ufeff] | \\[][(),;:! ] | \\q?quad | \\left | \\right
    | \\(?:begin|end)\{equation\*?\} | \.\.\.[ ]*\r?\n )*+"""
_WITHOUT_WIDTH = re.compile(r"\\left|\\right|[\\\u200b\ufeff]")
_HEADING = re.compile(rf"\s*+ {_GAP} \s*+ {_NAME} [ ]*+ (?: \([^()\n]{{0,20}}\) [ ]*+ )? =", re.VERBOSE)
_TOKEN = re.compile(
    f"(?P<gap> {_GAP} )"
    + r"""
    (?: (?P<newline>  \r\n? | [\n\u2028\u2029] )
      | (?P<taps>     0[oObB][0-9]+ )
      | (?P<number>   0[xX][0-9a-fA-F]+ | [0-9]+ )
      | (?P<index_last> z (?P<exponent> \^[0-9]+ | \^\{[0-9]+\} | [⁰¹²³⁴-⁹]+ )
                          (?P<index> _[0-9] | _\{[0-9]\} | [₀-₉] ) )
      | (?P<variable> [zDx] (?: _?[0-9]+ | _\{[0-9]+\} | [₀-₉]+ )? )
      | (?P<element>  \\(?:alpha|gamma) | [a\N{GREEK SMALL LETTER ALPHA}\N{GREEK SMALL LETTER GAMMA}] )
      | (?P<raised>   [⁰¹²³⁴-⁹]+ )
      | (?P<power>    \^ | \*\* )
      | (?P<times>    [*·⋅×\N{ASTERISK OPERATOR}\N{INVISIBLE TIMES}] | \\cdot | \\times )
      | (?P<plus>     [-+−–] )
      | (?P<sign>     [][(){},;] )
      | (?P<call>     [Mm]atrix\( )
      | (?P<begin>    \\begin\{ (?: [bpB]? | small ) matrix\} | \\begin\{array\}\{[lcr| ]*\} )
      | (?P<close>    \\end\{ (?: (?: [bpB]? | small ) matrix | array ) \} )
      | (?P<column>   & )
      | (?P<row>      \\\\ (?: \[[0-9.]+[a-z]{2}\] )? )
      | (?P<end>      \.? [\s$]*+ \Z )
      | (?P<unknown>  ) )
    """,
    re.VERBOSE,
)
_SIGNS = {"call": "(", "begin": "(", "close": ")", "column": ",", "row": ";"}  # what these groups stand for
# Such as "6 z1^2 z2" or "a^5*z1**2*z2", up to the next sign. `{between}` is what may part its factors.
_TERM = r"""[ ]*+
    (?: (?: (?P<tap> 0x[0-9a-f]{{1,3000}} | [1-9][0-9]{{0,2999}} ) | a\^(?P<log> [1-9][0-9]{{0,5}} ) ) {between} )?
    z1 (?: (?:\^|\*\*) (?P<down> [1-9][0-9]? ) )? {between} z2 (?: (?:\^|\*\*) (?P<across> [1-9][0-9]? ) )?
    (?= [ ]*+ [-+,;\]] )"""
_PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789" * 2, "_{}^")
# Unicode's italic and bold letters and digits, which a PDF uses for mathematics.
_PLAIN_LETTERS = {point: unicodedata.normalize("NFKC", chr(point))[0] for point in range(0x1D400, 0x1D800)}


class Token(NamedTuple):
    kind: str  # a group's name in _TOKEN, the sign itself, or "term"
    start: int  # its place in the text
    spelling: str
    gap: int = NO_GAP
    value: int = 0  # of a number, the exponent of the element a, or the tap of a term
    degrees: tuple[int, int] = (0, 0)  # in z1 and z2. The only variable of a 1D code counts as z2.


def plain_text(text: str) -> str:
    """With plain letters for italic ones. Each character keeps its place."""
    if not isinstance(text, str):
        raise TypeError(f"the generator's text must be a str, got {type(text).__name__}")
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"the generator has {len(text):,} characters, and the limit is {MAX_CHARACTERS:,}")
    return text.translate(_PLAIN_LETTERS)


def mistake(text: str, start: int, reason: str) -> ValueError:
    """An error of one line that points at `text[start]`."""
    lines_before = re.split(r"\r\n?|[\n\u2028\u2029]", text[:start])
    place = f"line {len(lines_before)}, column {len(lines_before[-1]) + 1}"
    rest = (text[start : start + _EXCERPT].splitlines() or [""])[0]
    shown = rest or lines_before[-1][-_EXCERPT:]
    shown = "".join(character if character.isprintable() else "?" for character in shown.replace("\t", " "))
    if not shown:
        return ValueError(f"{place}: {reason}")
    return ValueError(f'{place}, {"at" if rest else "after"} "{shown}": {reason}')


def read_tokens(text: str, variables: int) -> list[Token]:
    """All but the blanks, and then an "end". `variables` is 2 for z1 and z2, or 1 for z, D or x."""
    heading = _HEADING.match(text)
    place = heading.end() if heading else 0
    whole_term = _term_pattern(text) if variables == 2 and len(text) > MAX_TOKENS else None
    tokens: list[Token] = []
    is_in_latex = False  # in a matrix environment, where blanks and line ends mean nothing
    for _ in range(MAX_TOKENS):
        if whole_term and tokens and tokens[-1].kind == "plus" and (match := whole_term.match(text, place)):
            tokens += _term_tokens(match)
        else:
            match = _TOKEN.match(text, place)
            assert match is not None  # the group "unknown" matches anywhere
            is_in_latex = match.lastgroup == "begin" or (is_in_latex and match.lastgroup != "close")
            if not (is_in_latex and match.lastgroup == "newline"):
                tokens += _tokens_of(match, _gap(match["gap"], is_in_latex), variables)
            if match.lastgroup == "end":
                _check_one_notation(text, tokens)
                return tokens
        place = match.end()
    raise mistake(text, place, f"there are over {MAX_TOKENS:,} terms and signs: save so large a code as JSON")


def _gap(between: str, is_in_latex: bool) -> int:
    if not between:
        return NO_GAP
    if "quad" in between:
        return WIDE
    if is_in_latex:
        return NO_GAP
    if "\t" in between:
        return TAB
    blanks = len(between) if between.isspace() else len(_WITHOUT_WIDTH.sub("", between))
    return WIDE if blanks > 1 else blanks


def _tokens_of(match: re.Match[str], gap: int, variables: int) -> list[Token]:
    """One token, or two for a variable whose power stands before its index."""
    kind, text = str(match.lastgroup), match.string
    start, spelling = match.start(kind), match[kind]
    try:
        if kind in ("number", "raised"):
            _check_end_of_number(spelling, text[match.end() : match.end() + 2], variables)
            return [Token(kind, start, spelling, gap, _number(spelling))]
        if kind == "variable":
            return [Token(kind, start, spelling, gap, 1, _degrees(spelling, variables))]
        if kind == "index_last":
            variable = Token("variable", start, spelling, gap, 1, _degrees("z" + match["index"], variables))
            return [variable, Token("raised", start, "", NO_GAP, _number(match["exponent"]))]
        if kind == "taps":
            taps = _taps(spelling, variables)
            return [Token(kind, start, spelling, gap, taps, (0, max(taps.bit_length() - 1, 0)))]
        if kind == "unknown":
            names = "z1, z2" if variables == 2 else "z, D or x"
            raise ValueError(f"this is not understood: write numbers, a, {names}, + * ^ and brackets")
    except ValueError as error:
        raise mistake(text, start, str(error)) from None
    return [Token(spelling if kind == "sign" else _SIGNS.get(kind, kind), start, spelling, gap, 1)]


def _term_pattern(text: str) -> re.Pattern[str]:
    """A blank is taken into a term only where it cannot part entries."""
    has_entries_by_blanks = "[" in text and "," not in text
    return re.compile(_TERM.format(between=r"\*" if has_entries_by_blanks else "[* ]"), re.VERBOSE)


def _term_tokens(match: re.Match[str]) -> list[Token]:
    tap, log, down, across = match.group("tap", "log", "down", "across")
    spelling = match.group().lstrip()
    start = match.end() - len(spelling)
    gap = BLANK if start > match.start() else NO_GAP
    degrees = (int(down or 1), int(across or 1))
    if log:
        return [Token("element", start, "a", gap, int(log)), Token("term", start, spelling, NO_GAP, 1, degrees)]
    return [Token("term", start, spelling, gap, int(tap or "1", 0), degrees)]


def _check_one_notation(text: str, tokens: list[Token]) -> None:
    names = [token for token in tokens if token.kind == "variable"]
    for name in names:
        if name.spelling[0] != names[0].spelling[0]:
            raise mistake(text, name.start, "write one letter for the variable: z, D or x. The field's element is a")
    binary = [token for token in tokens if token.spelling.startswith(("0b", "0B"))]
    if binary and any(token.kind in ("variable", "element") for token in tokens):
        reason = "beside letters, this could be taps or an element: write taps as powers, or an element after 0x"
        raise mistake(text, binary[0].start, reason)


def _taps(spelling: str, variables: int) -> int:
    """A polynomial as komm writes it, in octal or in binary."""
    base, example = (8, "0o13") if spelling[1] in "oO" else (2, "0b1011")
    if variables == 2:
        raise ValueError(f"such taps make a 1D code, for Code1D.from_text. Here, write {example} as 1 + z2 + z2^3")
    if int(max(spelling[2:])) >= base:
        raise ValueError(f"a number after {spelling[:2]} has the digits 0 to {base - 1}")
    return int(spelling, base)


def _number(spelling: str) -> int:
    digits = spelling.translate(_PLAIN_DIGITS).lower()
    if len(digits) > MAX_DIGITS:
        raise ValueError(f"a number may have {MAX_DIGITS:,} digits at most")
    if digits.startswith("0x"):
        return int(digits, 16)
    if digits.startswith("0") and len(digits) > 1:
        raise ValueError("a leading 0 could mean binary or octal: write decimal, or hexadecimal after 0x")
    return int(digits)


def _check_end_of_number(spelling: str, following: str, variables: int) -> None:
    """The last hexadecimal digit of 0x6a^3 could be the element a, and that of 0x1D the variable D."""
    if len(spelling) <= len("0xa"):
        return
    could_be_element = spelling.endswith("a") and re.match(r"\^|\*\*|[z⁰¹²³⁴-⁹]", following)
    could_be_variable = spelling.endswith("D") and variables == 1
    if could_be_element or could_be_variable:
        letter = spelling[-1]
        raise ValueError(
            f"the {letter} could be a hexadecimal digit or a factor: "
            f"write the digit as {letter.swapcase()}, or a space before the factor"
        )


def _degrees(spelling: str, variables: int) -> tuple[int, int]:
    name = spelling.translate(_PLAIN_DIGITS)
    if variables == 1:
        if name not in ("z", "D", "x"):
            raise ValueError("a 1D code has the one variable z, D or x, and a power is written as z^2")
        return 0, 1
    if name in ("z", "D"):
        raise ValueError("this could be either variable: write z1 for down the grid, or z2 for across")
    if name not in ("z1", "z2"):
        raise ValueError("the variables are z1 and z2: write a power as z1^2, and a product as z1 z2")
    return (1, 0) if name == "z1" else (0, 1)
