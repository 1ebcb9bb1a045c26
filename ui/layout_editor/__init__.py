"""The layout editor: a track graph is drawn, checked as it grows, tried with a train, and saved as a layout file."""
