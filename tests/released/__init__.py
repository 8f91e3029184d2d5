"""What each release promised, in a folder named after its commit. See record.py."""
