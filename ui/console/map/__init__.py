"""The map of the whole network."""
