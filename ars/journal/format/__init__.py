"""What the journal holds, and how a database and a file store it."""
