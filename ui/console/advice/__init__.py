"""The optimiser's advice, and what-if."""
