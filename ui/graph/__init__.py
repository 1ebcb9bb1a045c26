"""The train graph: time against distance, on screen and on paper."""
