"""erasure2d paper: the paper's claims beside what we compute."""

import argparse
import textwrap

from erasure2d.cli.outputs.console import tell
from erasure2d.experiments.paper.claims import all_claims


def add_flags(parser: argparse.ArgumentParser) -> None:
    """This subcommand has no flags."""


def execute(_: argparse.Namespace) -> None:
    for claim in all_claims():
        tell(f"{claim.item}: {'holds' if claim.holds else 'DOES NOT HOLD'}")
        for label, text in (("  paper:    ", claim.says), ("  computed: ", claim.computed)):
            tell(textwrap.fill(text, 100, initial_indent=label, subsequent_indent=" " * len(label)))
