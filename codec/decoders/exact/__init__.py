"""Gaussian elimination, which restores all that the received data determines: at once, as packets arrive, and when."""
