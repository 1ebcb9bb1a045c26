"""Proves a layout: a control table is drawn up from its track, and the real interlocking is tested against it."""
