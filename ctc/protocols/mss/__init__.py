"""The maintenance support system (MSS) interface of T/CAMET 04011.7-2018. It has no I/O."""
