"""What should run. Internal: see docs/reference/interface.md."""
