"""Remembers the answers to commands, so that one which is sent again is not carried out again."""

from __future__ import annotations

from ars.desk.commands import Answer, Caller, Command, SimulatorCommand
from ars.journal.format import records as r

MOST_ANSWERS = 100_000
RECALL_S = 3600  # How much of a recording, on its own clock, is read after a restart.


class Answers:
    def __init__(self) -> None:
        self._given: dict[tuple[str, str], tuple[Command | SimulatorCommand, Answer]] = {}

    def earlier(self, caller: Caller) -> tuple[Command | SimulatorCommand, Answer] | None:
        return self._given.get((caller.operator, caller.request))

    def keep(self, caller: Caller, command: Command | SimulatorCommand, answer: Answer) -> None:
        if caller.request:
            self._given[caller.operator, caller.request] = command, answer
            if len(self._given) > MOST_ANSWERS:
                del self._given[next(iter(self._given))]

    def recall(self, recording: r.Recording) -> None:
        """A command and its request are one record, so a command that a crash has spared is always found."""
        pages = [page for page in recording.index() if page.stream == r.Stream.LOG]
        # The hour before the last restart counts, however long the centre was then out of action.
        recent, span_s = [], 0.0
        for page, before in zip(reversed(pages), [*reversed(pages[:-1]), None], strict=False):
            recent.append(page)
            span_s += page.last_s - page.first_s + (min(page.first_s - before.last_s, 60) if before else 0)
            if span_s > RECALL_S:
                break
        for page in recording.read(recent[::-1]):
            encoded = r.inflate(page.data, recording.source)
            if b"Commanded" in encoded or b"Instructed" in encoded:
                for record in r.decode(encoded, list[r.Record], recording.source):
                    if isinstance(record, r.Commanded | r.Instructed):
                        self.keep(record.caller, record.command, record.answer)
