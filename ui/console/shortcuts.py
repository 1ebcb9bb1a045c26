"""The keys of the panel, which are in no menu."""

from ctc.base.text import Text, say

PANEL_KEYS: tuple[tuple[str, Text], ...] = (
    ("← ↑ → ↓", say("Move the cursor")),
    ("Enter", say("Pick entrance and exit, then set")),
    ("Space", say("Go to the next exit that is marked")),
    ("Ctrl+Enter", say("Open the station or the train")),
    ("Shift+F10", say("Commands for what is under the cursor")),
    ("PgUp PgDn", say("Move along the line")),
    ("+  −  0", say("Zoom in, zoom out, fit")),
)
