"""How people see the railway and act on it. Internal: see docs/reference/interface.md."""
