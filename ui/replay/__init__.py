"""A recorded day, shown again on the console."""
