"""Starts a centre from its journal."""
