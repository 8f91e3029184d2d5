"""What a visitor has chosen and given: the settings, the address, and their picture, trace and code file."""
