"""Packets of version 2, which carry a source: a row of bytes with repair. A file is the plainest source."""
