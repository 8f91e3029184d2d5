"""Losses recorded on real links: the model that replays them, and a reader for each form of file."""
