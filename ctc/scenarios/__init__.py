"""Delays and incidents as people write them."""
