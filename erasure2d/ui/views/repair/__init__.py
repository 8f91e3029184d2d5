"""The view Repair."""
