"""The page's views, each with a `show(scene)`, and their larger parts: curves, inspector and own_link."""
