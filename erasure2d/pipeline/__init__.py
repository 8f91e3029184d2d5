"""A picture's way over a lossy link: its layout, the named codes, the limits and `transmit`."""
