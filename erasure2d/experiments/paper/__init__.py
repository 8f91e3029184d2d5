"""The paper's worked examples and claims, run on real symbols."""
