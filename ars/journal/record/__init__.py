"""Writes the journal of a working centre."""
