"""Raw pixels, in packets of version 1."""
