"""Calling the command."""

from erasure2d.cli import main


def run(*words):
    return main([str(word) for word in words])
