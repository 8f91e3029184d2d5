"""The reader of flags, outcomes and sequence numbers: bare, or as a column of a table."""
