"""The train graph, as the windows, the printed sheet, the terminals and the reports all draw it."""
