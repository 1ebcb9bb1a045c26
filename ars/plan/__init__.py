"""The one plan: each train's tracks, and each track's order of trains."""
