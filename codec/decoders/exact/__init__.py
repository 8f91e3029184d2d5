"""Gaussian elimination, which restores all that the received data determines."""
