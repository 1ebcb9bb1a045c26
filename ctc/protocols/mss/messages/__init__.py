"""The standard's tables. A class lists what lies between a frame's MSG_ID and its END."""
