"""The view Compare, with its curves."""
