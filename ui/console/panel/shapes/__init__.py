"""The painters. A shape knows where it is and how to paint any look, and nothing of the railway."""
