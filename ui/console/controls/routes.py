"""Setting a route by entrance and exit. Nothing is sent until the dispatcher has seen it traced."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject, QTimer

from ars.desk.commands import Answer, Outcome, SetRoutes, StoreRoute
from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.layout.through import route_choices
from ui.console import terms
from ui.console.desk import Desk
from ui.console.panel.targets import Kind, Target
from ui.console.panels import Panels
from ui.console.prompt import Prompt
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, action
from ui.toolkit.wording import worded

RECHECK_MS = 1_000


def describe_way(layout: Layout, route_ids: tuple[str, ...]) -> Text:
    """Where the routes lead. A single line on the way is left out, for there is no choice about it.

    On a track graph, most track between signals has no name that a dispatcher would know, so the signals are named.
    """
    parts = []
    for route in (layout.routes[each] for each in route_ids):
        line = layout.lines.get(route.onto or "")
        track = layout.tracks.get(route.onto or "")
        if layout.drawn and route.exit and not (track and track.station):
            parts.append(say("signal {name}", name=layout.signals[route.exit].name))
        elif line is None or route.id == route_ids[-1]:
            parts.append(layout.describe(route.onto or route.exit or route.id))
        elif line.tracks > 1:
            parts.append(say("line {number}", number=line.number))
    return terms.chain(parts)


class RouteSetting(QObject):
    def __init__(self, desk: Desk, panels: Panels, prompt: Prompt) -> None:
        super().__init__(desk)
        self._desk, self._panels, self._prompt = desk, panels, prompt
        self.entrance: str | None = None
        self._exit: str | None = None
        self._choices: list[tuple[str, ...]] = []
        self._verdict: Answer | None = None
        self._sending = False
        self.set = action(self, "set_route", say("Set"), self._set, "Ctrl+G")
        self.store = action(self, "store_route", say("Store"), self._store, "Ctrl+K")
        self.other = action(self, "other_route", say("Alternative"), self._next_choice, "Ctrl+J")
        self.ways = Chooser(letters=9)
        worded(self.ways, self.ways.setAccessibleName, say("Alternative"))
        self.ways.activated.connect(self._trace)
        prompt.add_widget(self.ways)
        self._recheck = QTimer(self, interval=RECHECK_MS)
        self._recheck.timeout.connect(self._check)
        panels.picked.connect(self._pick)
        panels.dismissed.connect(self.end)
        prompt.superseded.connect(self.end)
        desk.barred.connect(self.end)
        self.end()

    @property
    def routes(self) -> tuple[str, ...]:
        return self._choices[self.ways.currentIndex()] if self._choices else ()

    def begin(self, signal: str) -> None:
        self.end()
        self.entrance = signal
        self._panels.trace(signal)
        words = say("Choose the exit for {signal}: a signal, a track or a line.", signal=self._entrance_name())
        self._prompt.tell(words, Tone.NOTE, (self._prompt.abandon,))

    def propose(self, choices: list[tuple[str, ...]], exit: str | None = None) -> None:
        layout = self._desk.layout
        self.entrance, self._exit, self._choices = layout.routes[choices[0][0]].entrance, exit, choices
        self.ways.offer(
            [
                (str(n), say("{index} of {count}: {way}", index=n, count=len(choices), way=describe_way(layout, each)))
                for n, each in enumerate(choices, 1)
            ],
            "1",
        )
        self._enable()
        self._trace()

    def end(self) -> None:
        self.entrance, self._exit, self._choices, self._sending = None, None, [], False
        self._recheck.stop()
        self._panels.trace(None)
        self._enable()

    def _enable(self) -> None:
        self.set.setEnabled(bool(self._choices))
        self.store.setEnabled(bool(self._choices))
        self.other.setEnabled(len(self._choices) > 1)
        self.ways.setVisible(len(self._choices) > 1)

    def _pick(self, target: Target) -> None:
        if self._desk.bar is not None:
            return
        layout = self._desk.layout
        exit = target.id if target.kind is Kind.SIGNAL else self._desk.selection.segment
        if self.entrance and exit and exit == self._exit:
            self._set()
        elif self.entrance and exit and (choices := route_choices(layout, self.entrance, exit)):
            self.propose(choices, exit)
        elif target.kind is Kind.SIGNAL and target.id in layout.routes_from:
            self.begin(target.id)
        elif self.entrance and exit and target.kind is not Kind.TRAIN:
            words = say(
                "No route leads from {signal} to {exit}.", signal=self._entrance_name(), exit=layout.describe(exit)
            )
            self.begin(self.entrance)
            self._prompt.tell(words, Tone.WARN, (self._prompt.abandon,))
        elif self.entrance:
            self._panels.dismissed.emit()

    def _entrance_name(self) -> Text:
        return self._desk.layout.describe(self.entrance or "")

    def _what(self, routes: tuple[str, ...]) -> Text:
        layout = self._desk.layout
        return terms.chain((layout.describe(layout.routes[routes[0]].entrance), describe_way(layout, routes)))

    def _next_choice(self) -> None:
        self.ways.setCurrentIndex((self.ways.currentIndex() + 1) % len(self._choices))
        self._trace()

    def _trace(self) -> None:
        self._verdict = None
        self._panels.trace(self.entrance, self.routes)
        self._prompt.tell(self._what(self.routes), Tone.NOTE)
        self._offer()
        self._recheck.start()
        self._check()

    def _offer(self) -> None:
        self._prompt.offer(
            each for each in (self.other, self.set, self.store, self._prompt.abandon) if each.isEnabled()
        )

    def _check(self) -> None:
        self._desk.preview(SetRoutes(self.routes), partial(self._judge, self.routes))

    def _judge(self, routes: tuple[str, ...], answer: Answer) -> None:
        if routes != self.routes or answer == self._verdict:
            return
        self._verdict = answer
        way = self._what(routes)
        if answer.refusal is None:
            self._prompt.tell(say("Ready to set: {route}", route=way), Tone.NOTE)
        elif answer.outcome is Outcome.CONFIRM:
            self._prompt.tell(say("Warning: {cause}", cause=answer.refusal.text), Tone.WARN, (), answer.refusal)
        else:
            self._prompt.tell(
                say("Cannot be set now: {cause}", cause=answer.refusal.text), Tone.WARN, (), answer.refusal
            )
        self._offer()

    def _set(self) -> None:
        """The answer ends the setting. After a refusal it is taken up again, to store it or try another way."""
        if self._sending:
            return
        self._sending = True
        choices, exit, index = self._choices, self._exit, self.ways.currentIndex()

        def resume(answer: Answer) -> None:
            if answer.outcome is Outcome.REFUSED and self._desk.bar is None:
                self.entrance = self._desk.layout.routes[choices[0][0]].entrance
                self._choices, self._exit, self._verdict = choices, exit, answer
                self.ways.setCurrentIndex(index)
                self._panels.trace(self.entrance, self.routes)
                self._enable()
                self._offer()
                self._recheck.start()

        self._desk.send(SetRoutes(self.routes), say("Set route – {route}", route=self._what(self.routes)), resume)

    def _store(self) -> None:
        routes = self.routes
        self.end()
        self._store_from(routes, 0)

    def _store_from(self, routes: tuple[str, ...], index: int) -> None:
        def go_on(answer: Answer) -> None:
            if answer.outcome is Outcome.ACCEPTED and index + 1 < len(routes):
                self._store_from(routes, index + 1)

        what = say("Store route – {route}", route=self._what(routes[: index + 1]))
        self._desk.send(StoreRoute(routes[index]), what, go_on)
