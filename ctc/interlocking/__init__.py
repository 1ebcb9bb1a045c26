"""The interlocking: whatever controls arrive, it never clears a signal into danger."""
