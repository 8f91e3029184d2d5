"""Random matrices, printed as other programs would. A term is its tap's power of a, and its variables' powers."""

import numpy as np

_POWERS_OF_A = {1: [1], 2: [1, 2, 3], 4: [1, 2, 4, 8, 3, 6, 12, 11, 5, 10, 7, 14, 15, 13, 9]}


def random_matrix(rng, bits, variables):
    """Rows of entries of terms, n x k or k x n, and the generator (mu1+1, mu2+1, n, k) that they are."""
    k = rng.choice([1, 1, 2, 3])
    n = k + rng.choice([1, 1, 2])
    places = [(down, across) for down in range(3 if variables == 2 else 1) for across in range(3)]
    names = ("z1", "z2") if variables == 2 else ("", rng.choice("zD"))
    generator = np.zeros((3, 3, n, k), int)
    matrix = [[[] for _ in range(k)] for _ in range(n)]
    for row, column in np.ndindex(n, k):
        for place in rng.sample(places, rng.choice([0, 1, 1, 1, 2, 2, 3])):
            log = rng.choice([0, rng.randrange(2**bits - 1)])
            generator[(*place, row, column)] = _POWERS_OF_A[bits][log]
            factors = [("a", log), *zip(names, place, strict=True)]
            matrix[row][column].append([(name, power) for name, power in factors if power])
    rows, columns = np.argwhere(generator)[:, :2].max(axis=0, initial=0) + 1
    return matrix if rng.random() < 0.5 else list(zip(*matrix, strict=True)), generator[:rows, :columns]


def _cells(matrix, times, plus, factor=lambda name, power: name + f"^{power}" * (power > 1)):
    def entry(terms):
        return plus.join(times.join(factor(*each) for each in term) or "1" for term in terms) or "0"

    return [[entry(terms) for terms in row] for row in matrix]


def _joined(cells, between_entries, between_rows):
    return between_rows.join(between_entries.join(row) for row in cells)


def sage(matrix, rng):
    cells = _cells(matrix, "*", " + ")
    width = max(len(cell) for row in cells for cell in row)
    return "\n".join(f"[{' '.join(cell.rjust(width) for cell in row)}]" for row in cells)


def matlab(matrix, rng):
    cells = _cells(matrix, "*", rng.choice(["+", " + ", "-"]))
    return f"G = [{_joined(cells, rng.choice([' ', ' ', '  ', ', ']), rng.choice(['; ', ';', chr(10)]))}];"


def spreadsheet(matrix, rng):
    return _joined(_cells(matrix, rng.choice(" *"), " + "), "\t", "\r\n") + "\r\n"


def sympy(matrix, rng):
    cells = _cells(matrix, "*", " + ", lambda name, power: name + f"**{power}" * (power > 1))
    return f"Matrix([[{_joined(cells, ', ', rng.choice(['], [', '],' + chr(10) + '[']))}]])"


def latex(matrix, rng):
    def factor(name, power):
        letter, raised = name[0].replace("a", r"\alpha"), f"^{{{power}}}" * (power > 1)
        index = f"_{{{name[1]}}}" if name[1:] else ""
        return letter + rng.choice([index + raised, raised + index])

    kind = rng.choice(["bmatrix", "pmatrix"])
    body = _joined(_cells(matrix, " ", " + ", factor), " & ", rng.choice([r" \\ ", " \\\\\n"]))
    return f"\\begin{{{kind}}}\n{body}\n\\end{{{kind}}}"


def pdf(matrix, rng):
    italic = str.maketrans("azD12", "\U0001d6fc\U0001d467\U0001d437₁₂")
    raised = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

    def factor(name, power):
        return name.translate(italic) + str(power).translate(raised) * (power > 1)

    return _joined(_cells(matrix, "", rng.choice([" + ", " − "]), factor), ", ", "\n")


def wrapped(matrix, rng):
    text = _joined(_cells(matrix, " ", " + "), ", ", rng.choice(["; ", "; ", "\n"]))
    first, *rest = text.split(" + ")
    return first + "".join(rng.choice([" + ", " - ", " + ", "\n + ", "\n- "]) + part for part in rest)


def ours(matrix, rng):
    return _joined(_cells(matrix, " ", " + "), ", ", rng.choice(["; ", "\n"]))


STYLES = {
    "Sage": sage,
    "MATLAB": matlab,
    "spreadsheet": spreadsheet,
    "SymPy": sympy,
    "LaTeX": latex,
    "PDF": pdf,
    "wrapped lines": wrapped,
    "ours": ours,
    "ours in brackets": lambda matrix, rng: f"[{ours(matrix, rng)}]",
}
