"""What the railway is, and what it is doing now. Internal: see docs/reference/interface.md."""
