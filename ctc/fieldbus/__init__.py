"""Links to station equipment. Codecs and link state machines do no I/O; thin transports carry them."""
