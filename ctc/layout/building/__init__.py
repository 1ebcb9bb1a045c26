"""The steps that put a layout together, whatever it is read from."""
