"""Real packets. The files here serve every kind; `raw/`, `files/` and `budget/` have one kind each."""
