"""How two plans differ, train by train."""

from __future__ import annotations

from collections.abc import Sequence

from ctc.base.text import say
from timetable.comparison import Change, Difference
from ui.editor.draft import Draft
from ui.editor.grid import Grid
from ui.editor.models.sheet import Field, Sheet
from ui.language.words import sentence
from ui.toolkit.theme import Tone

CHANGES = {
    Change.ADDED: (say("Added"), Tone.GOOD),
    Change.REMOVED: (say("Removed"), Tone.BAD),
    Change.CHANGED: (say("Changed"), Tone.WARN),
}


def difference_grid(draft: Draft, differences: Sequence[Difference]) -> Grid[Difference]:
    fields: list[Field[Difference]] = [
        Field(say("Train"), 8, lambda difference: difference.number or say("Patterns")),
        Field(say("Change"), 9, lambda d: CHANGES[d.change][0], tone=lambda d: CHANGES[d.change][1]),
        Field(say("Details"), 0, lambda difference: "; ".join(map(sentence, difference.details))),
    ]
    grid = Grid(Sheet(draft, fields, lambda: differences, id), say("They are the same."), whole_rows=True)
    grid.wrap_rows()
    return grid
