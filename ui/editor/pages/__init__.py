"""The panels and dialogues of the editor."""
