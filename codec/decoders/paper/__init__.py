"""Lieb and Pinto's Algorithms 1, 2.1, 2.2, 2.3 and 2, and what their theorems guarantee."""
