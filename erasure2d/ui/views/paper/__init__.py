"""The view The paper, with the code inspector."""
