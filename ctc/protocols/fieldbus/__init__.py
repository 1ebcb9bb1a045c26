"""Joins the protocols that a field file names into one field."""
