"""An interlocking, or a whole simulated field, worked by hand."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.interlocking.interlocking import Interlocking
from ctc.layout.elements import Anemometer, Crossing, ElectricLock
from ctc.layout.load import load_layout
from ctc.model.messages import Admit, Control, Indication, IndicationKind, State
from ctc.model.scenario import Incident
from ctc.simulator.simulator import Simulator
from tests.kit.railways import layout, train

EXAMPLES = Path(__file__).parents[2] / "data" / "examples"


@cache
def single_line():
    """A to B has blocks A:B1-1T, A:B1-2T and B:A1-1T. Halt h lies between B and C."""
    return replace(
        layout("A:2 -5- B:2 -3- h -3- C:2"),
        electric_locks={
            "B:K1": ElectricLock("B:K1", "K1", "B", "B:2T"),
            "A:K1": ElectricLock("A:K1", "K1", "A", "A:B1-2T"),
        },
        crossings={
            "A:X1": Crossing("A:X1", "X1", "A", "A:B1-1T", at_departure=True),
            "B:X1": Crossing("B:X1", "X1", "B", "B:A1-1T", at_departure=False),
            "B:X2": Crossing("B:X2", "X2", "B", "B:11T", at_departure=False),
        },
        anemometers={"A:W1": Anemometer("A:W1", "W1", "A", "A:B1-2T")},
    )


@cache
def double_line():
    return layout("A:2 =4= B:3 =4= C:2")


@cache
def harbour():
    return load_layout(EXAMPLES / "harbour.toml")


class Cabin:
    """An interlocking with no trains. Its points answer at once, unless `prompt` is turned off."""

    def __init__(self, on=None, **options):
        self.interlocking = Interlocking(on or single_line(), **options)
        self.layout = self.interlocking.layout
        self.now_s = 0.0
        self.prompt = True
        self.drives = []
        self._lamps = {(each.lamp, each.element): each.state for each in self.interlocking.scan()}

    def shows(self, lamp, element):
        self._lamps |= {(each.lamp, each.element): each.state for each in self.interlocking.take_indications()}
        return self._lamps[lamp, element]

    def route(self, route):
        return self.shows(IndicationKind.ROUTE, route)

    def proceed(self, signal):
        return self.shows(IndicationKind.SIGNAL, signal) is State.PROCEED

    def locked(self, circuit):
        return self.shows(IndicationKind.LOCK, circuit) is State.LOCKED

    def control(self, lamp, element, state, local=False):
        """Returns the reason for its refusal, if it is refused."""
        refusal = self.interlocking.control(Control(lamp, element, state), self.now_s, local=local)
        for points, lie in self.interlocking.take_drives():
            self.drives.append(points)
            if self.prompt:
                self.sense(IndicationKind.POINTS, points, State(lie.value))
        return refusal and refusal.reason

    def set(self, route, local=False):
        return self.control(IndicationKind.ROUTE, route, State.LOCKED, local)

    def cancel(self, route):
        return self.control(IndicationKind.ROUTE, route, State.FREE)

    def admit(self, segment, forward=True):
        refusal = self.interlocking.admit(segment, forward, self.now_s)
        return refusal and refusal.reason

    def sense(self, lamp, element, state):
        self.interlocking.sense(lamp, element, state, self.now_s)

    def occupy(self, *circuits):
        for circuit in circuits:
            self.sense(IndicationKind.TRACK, circuit, State.OCCUPIED)

    def read_clear(self, *circuits):
        for circuit in circuits:
            self.sense(IndicationKind.TRACK, circuit, State.CLEAR)

    def clear(self, *circuits):
        """They read clear, and go on doing so for the clear delay."""
        self.read_clear(*circuits)
        self.wait(CLEAR_DELAY_S)

    def occupied(self, circuit):
        return self.shows(IndicationKind.TRACK, circuit) is State.OCCUPIED

    def wait(self, seconds):
        self.now_s += seconds
        self.interlocking.advance(self.now_s)


class Field:
    """A simulator, and all that it has reported. `reports` has each with its time."""

    def __init__(self, on, *trains, incidents=()):
        self.layout = on
        self.simulator = Simulator(on, trains, incidents)
        self.lamps = {(each.lamp, each.element): each.state for each in self.simulator.scan()}
        self.reports = []

    @property
    def now_s(self):
        return self.simulator.now_s

    def _listen(self):
        for report in self.simulator.take_reports():
            self.reports.append((self.now_s, report))
            if isinstance(report, Indication):
                self.lamps[report.lamp, report.element] = report.state

    def run(self, to_s):
        while (next_s := self.simulator.next_event_s()) <= to_s:
            self.simulator.advance(next_s)
            self._listen()
        self.simulator.advance(to_s)
        return self

    def send(self, *orders):
        for order in orders:
            self.simulator.receive(order, self.now_s)
            self._listen()
        return self

    def set(self, *routes):
        return self.send(*(Control(IndicationKind.ROUTE, route, State.LOCKED) for route in routes))

    def cancel(self, route):
        return self.send(Control(IndicationKind.ROUTE, route, State.FREE))

    def admit(self, number, segment, forward=True):
        return self.send(Admit(number, segment, forward))

    def inject(self, trouble, target, lasting_s=None, value=0.0, place=""):
        incident = Incident(trouble, target, self.now_s, lasting_s and self.now_s + lasting_s, value, place)
        self.simulator.inject(incident, self.now_s)
        self._listen()
        return incident

    def repair(self, incident):
        self.simulator.repair(incident, self.now_s)
        self._listen()

    def times(self, report):
        return [time_s for time_s, each in self.reports if each == report]

    def when(self, lamp, element, state):
        return self.times(Indication(lamp, element, state))

    def visit(self, number, place):
        return next(each for each in self.simulator.movements() if (each.train, each.station) == (number, place))

    def places(self, number):
        return [each.station for each in self.simulator.movements() if each.train == number]

    def where(self, number):
        return self.simulator.whereabouts().get(number)


THROUGH = ("A:11R-B1", "B:1R-T1", "B:11R-B1", "C:1R-T1")


def started(*stops, routes=THROUGH, on=None, others=(), incidents=(), **options):
    """Train 1, due out of A track 1 at 100 s, admitted at 10 s with its routes set. It is non-stop to C by default."""
    on = on or single_line()
    first = train(on.railway, 1, ("A", 100), *(stops or [("C", 600)]), **options)
    return Field(on, first, *others, incidents=incidents).run(10).admit("1", "A:T1").set(*routes)
