"""What should run. Internal: see docs/interface.md."""
