"""Speed and load measurements. docs/measurements.md holds the current figures."""
