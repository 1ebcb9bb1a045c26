"""The journal: all that passes through the centre, kept for recovery, replay and search."""
