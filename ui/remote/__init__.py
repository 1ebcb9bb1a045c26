"""A server as the console, the editor and the supervisor's window see it."""
