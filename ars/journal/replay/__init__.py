"""Shows and searches a recording."""
