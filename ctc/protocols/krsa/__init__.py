"""KRSA-T-2021-4002, the Korean serial protocol for electronic interlockings. Comments cite its clauses."""
