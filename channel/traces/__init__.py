"""Losses recorded on real networks: the model that replays them, and a reader for each form of file."""
