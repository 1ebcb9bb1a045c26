"""The part of each page that is refreshed."""
