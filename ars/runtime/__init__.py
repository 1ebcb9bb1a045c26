"""A centre on duty: the wall clock, people, a standby, and links to other systems."""
