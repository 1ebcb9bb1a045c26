"""Simulated track circuits, point machines and transmission, and the watch for accidents."""
