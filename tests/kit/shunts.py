"""Circuits that fail clear, as badly as docs/internals/interlocking.md says that the interlocking survives."""

from math import inf

from ctc.layout.elements import Line
from ctc.model.scenario import Incident, Trouble

LONGEST_S = 4.99  # Written out, so that a shorter clear delay would be caught.
BRIEF_S = (0.1, 2.0, LONGEST_S, LONGEST_S)


def bad_shunt(dice, circuit, start_s, end_s):
    """Any train on the circuit is lost again and again, wherever it is."""
    return Incident(Trouble.LOSS_OF_SHUNT, circuit, start_s, end_s, dice.choice(BRIEF_S))


class Vanishings:
    """At each of these times, a train that is wholly in one circuit is lost for minutes, or until it has left it.

    `count` says how many were. None is lost while a circuit near it has failed, since that makes two faults.
    """

    def __init__(self, simulator, dice, times_s):
        self.simulator, self.dice, self.count, self.hidden = simulator, dice, 0, set()
        self.agenda = simulator.lineside.agenda
        troubles = Trouble.TRACK_CIRCUIT, Trouble.LINK
        self.faults = [each for each in simulator.incidents if each.trouble in troubles]
        for time_s in times_s:
            self.agenda.at(time_s, self._begin)

    def _begin(self):
        now_s = self.agenda.now_s
        until_s = now_s + self.dice.choice((8, 40, 200, 900))
        found = [
            (train, under[0])
            for train, under in self.simulator.whereabouts().items()
            if len(under) == 1 and under[0] not in self.hidden and not self._has_fault_near(under[0], now_s, until_s)
        ]
        if found:
            train, circuit = self.dice.choice(found)
            self.count += 1
            self.hidden.add(circuit)
            self.simulator.lineside.lose_shunt(circuit, inf)
            self.agenda.at(now_s + 1.01, lambda: self._look(train, circuit, until_s, just_begun=True))

    def _look(self, train, circuit, until_s, just_begun=False):
        under = self.simulator.whereabouts().get(train, ())
        if self.agenda.now_s >= until_s or circuit not in under or (just_begun and len(under) > 1):
            self.hidden.remove(circuit)
            self.simulator.lineside.lose_shunt(circuit, None)
        else:
            self.agenda.at(self.agenda.now_s + 4, lambda: self._look(train, circuit, until_s))

    def _has_fault_near(self, circuit, from_s, until_s):
        return any(
            fault.start_s < until_s + 10
            and from_s - 10 < fault.end_s
            and self._near(fault.target) & self._near(circuit)
            for fault in self.faults
        )

    def _near(self, element):
        layout = self.simulator.layout
        segment = layout.segment_of.get(element)
        return set(segment.places) if isinstance(segment, Line) else {layout.place_of[element]}
