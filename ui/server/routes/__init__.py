"""The API, one subject to a file."""
