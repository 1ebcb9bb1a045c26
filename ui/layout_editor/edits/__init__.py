"""What can be done to a track graph. Each edit changes the graph that it is given, and none needs Qt."""
