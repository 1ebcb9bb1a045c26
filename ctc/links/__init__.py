"""Links to systems outside the CTC, a folder for each protocol. Both ends, with no I/O."""
