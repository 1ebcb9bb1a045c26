"""OCS, the protocol between a traffic control centre and object controllers. Both ends, with no I/O."""
