"""The view On a budget: its scene, chart and player."""
