"""Transmission 96, the railway's own ring between the centre and its stations. Both ends, with no I/O."""
