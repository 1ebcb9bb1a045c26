"""The panel of a railway that has one drawing of all its track."""
