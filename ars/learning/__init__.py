"""Learns how a railway really runs from its records, and keeps that in a model file."""
