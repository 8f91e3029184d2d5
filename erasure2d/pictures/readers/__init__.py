"""A reader for each format that needs one. Each takes the bytes of a file and gives a Picture."""
