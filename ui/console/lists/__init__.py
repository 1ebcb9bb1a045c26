"""Everything that the console shows as a table."""
