"""The readers of ping and its like."""
