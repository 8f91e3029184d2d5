"""The view Why 2D?: a cross under three codes."""
