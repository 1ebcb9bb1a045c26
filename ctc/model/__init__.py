"""The railway's nouns, and the messages that pass between the centre and the field."""
