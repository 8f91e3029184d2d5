"""Machine code for GF(2^N): compiling and caching, vector instructions, tables, and the operations on them."""
