"""Drafts a railway for a GTFS feed: its stations, branches and distances, and the tracks and speeds that it needs."""
