"""Real packets. The files here serve every kind; `pixels/`, `sources/` and `layers/` have one kind each."""
