"""Experiments and their figures: rivals, comparisons, sweeps, measures, reports, and the paper's claims."""
