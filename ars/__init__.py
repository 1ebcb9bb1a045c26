"""What the centre does about the traffic. Internal: see docs/reference/interface.md."""
