"""The page's views: a folder for each, whose view.py has a `show(scene)`."""
