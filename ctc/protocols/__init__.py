"""The protocols, a folder for each. Codecs and link state machines do no I/O, and thin transports carry them."""
