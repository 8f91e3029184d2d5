"""A picture's way over a lossy link: its layout in packets, the named codes, the limits, and `transmit`."""
