"""The views: a folder for each, whose view.py declares a `VIEW`."""

NAMES = ("repair", "why", "how", "compare", "budget", "paper")  # of the folders, in the page's order and in links
