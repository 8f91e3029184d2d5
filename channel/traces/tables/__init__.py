"""The readers of columns: flags, outcomes, sequence numbers and packet lists."""
