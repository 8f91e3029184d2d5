"""Components that show numbers in a grid of buttons."""
