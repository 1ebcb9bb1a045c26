"""Reads railways that are described in other ways than by a layout file."""
