"""The kinds of link that a field file can name. Each joins a protocol to the centre, and to the simulated field."""
