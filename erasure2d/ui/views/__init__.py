"""The views: a folder for each, whose view.py declares a `VIEW`."""
