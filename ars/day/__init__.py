"""A centre joined to a field, and what comes out of the two."""
