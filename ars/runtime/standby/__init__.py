"""Lets two servers share one PostgreSQL database, so that one controls trains and the other is ready to."""
