"""A picture's way through a lossy network. Start with transmit.py, which takes all the steps in order."""
