"""The view How it works: the lesson, and the decoder at work."""
