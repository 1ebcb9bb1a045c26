"""Sentences in the user's language."""
