"""Tables that people bring: one reader, and what each kind of table means."""
