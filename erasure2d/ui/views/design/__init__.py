"""Design: choose the taps of a code, and see what they are worth."""
