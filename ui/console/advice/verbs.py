"""The changes that can be tried. Each asks what its command would, and the answers go to a copy of the present."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ars.desk.commands import BlockSegment
from ars.desk.what_if import WhatIf
from ctc.base.text import Text, say, wall_clock
from ui.console.controls import running
from ui.console.controls.forms import Choice, Typed, time_of_day_s
from ui.console.controls.verbs import SEGMENT, TRAIN, Use, Verb

USUAL_BLOCK_S = 1800


class _Trying(Use):
    def ask(self, build: Callable[..., Any], *fields: Choice | Typed, sends: Text | None = None) -> None:
        super().ask(lambda *values: WhatIf(build(*values)), *fields, sends=say("Try"))


def _trial_of(name: str, label: Text, shortcut: str) -> Verb:
    (real,) = (verb for verb in running.RUNNING if verb.name == name)
    return Verb(f"what_if_{name}", label, shortcut, TRAIN, lambda use: real.run(_Trying(use.desk, use.verb, use.id)))


def _block(use: Use) -> None:
    def build(reason: str, until: str) -> WhatIf:
        return WhatIf(BlockSegment(use.id, reason), time_of_day_s(until, use.desk.state.time_s) if until else None)

    lifted = wall_clock(use.desk.state.time_s + USUAL_BLOCK_S)
    until = Typed(say("Until"), lifted, say("HH:MM, or leave empty if it stays"), optional=True)
    use.ask(build, Typed(say("Reason")), until, sends=say("Try"))


WHAT_IF = (
    _trial_of("hold", say("What if: hold"), "Ctrl+I, H"),
    _trial_of("move_meet", say("What if: move a meet or an overtake"), "Ctrl+I, M"),
    Verb("what_if_block", say("What if: block"), "Ctrl+I, B", SEGMENT, _block),
)
