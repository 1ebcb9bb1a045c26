"""The railway as a graph of track circuits, points, signals and routes."""
