"""Our code and its rivals, each a small object of one shape. Compare, Race, sweeps and benchmarks all use them."""
