"""The serial feed to train information terminals (TID), of specification 3.3.14. Both ends, with no I/O."""
