"""erasure2d paper."""

from .calls import run


def test_paper_flags_the_false_claims_and_no_other(capsys):
    assert run("paper") == 0
    lines = capsys.readouterr().out.splitlines()
    assert sum(line.endswith(": holds") for line in lines) == 18
    assert [line.removesuffix(": DOES NOT HOLD") for line in lines if line.endswith("NOT HOLD")] == [
        "Example 3, with degrees unknown",
        "Section 4.2, the (3,2,1) matrix",
        "Construction 2, n=3, k=1, mu=(1,3): property (2)",
        "Construction 2: property (3)",
        "Remark after the square theorem, (3,1,1)",
        "Burst theorem as printed, (2,1,2)",
    ]
