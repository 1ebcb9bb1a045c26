"""The simulator as the far end of each protocol."""
