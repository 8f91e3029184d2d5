"""The view Race."""
