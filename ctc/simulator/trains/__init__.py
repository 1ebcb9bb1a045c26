"""Simulated trains, their drivers, and the depot that they come from."""
