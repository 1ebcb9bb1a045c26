"""A simulated day on a small railway, with a record of what the centre asked for and when."""

from msgspec.structs import replace

from ars.day.assembly import SimulatedDay
from ars.day.loop import Observer
from ars.desk import commands as c
from ctc.layout.generate.network import generate
from ctc.layout.layout import Layout
from ctc.model.messages import Control, IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from tests.kit.bad_days import left_over
from tests.kit.railways import EXPRESS, FREIGHT, LOCAL, railway, seconds, train


def local(number, *stops):
    return number, stops, {"train_class": LOCAL}


def express(number, *stops):
    return number, stops, {"train_class": EXPRESS}


def freight(number, *stops):
    return number, stops, {"train_class": FREIGHT, "freight": True}


def of_class(stock, number, *stops):
    return number, stops, {"train_class": stock}


def forming(booked, number, turnaround_s=None):
    return *booked[:2], booked[2] | {"next_train": str(number), "turnaround_s": turnaround_s}


def delay(number, place, minutes):
    return Incident(Trouble.DELAY, str(number), value=60 * minutes, place=place)


def fault(trouble, target, start, end=None, value=0):
    return Incident(Trouble(trouble), str(target), seconds(start), end and seconds(end), value)


def _nearest_class(layout, stock):
    return min(layout.railway.classes.values(), key=lambda own: abs(own.rank - stock.rank))


class Day(SimulatedDay, Observer):
    """`Day("A:2 -5- B:2", local(1, "A 8:00", "B 8:06"), delay(1, "A", 5))`. `asked` has each route and its time."""

    def __init__(self, where, *things, policy="rules", **options):
        tables = railway(where, **options) if isinstance(where, str) else where
        built = tables if isinstance(tables, Layout) else generate(tables)
        incidents = [thing for thing in things if isinstance(thing, Incident)]
        trains = [train(built.railway, t[0], *t[1], **t[2]) for t in things if not isinstance(t, Incident)]
        if built is tables:
            trains = [replace(each, train_class=_nearest_class(built, each.train_class)) for each in trains]
        super().__init__(built, trains, incidents, policy)
        self.traffic = self.centre.traffic
        self.asked = []
        self.observers.append(self)

    def sending(self, orders, now_s):
        controls = [order for order in orders if isinstance(order, Control)]
        self.asked += [
            (o.element, now_s) for o in controls if (o.lamp, o.state) == (IndicationKind.ROUTE, State.LOCKED)
        ]

    def until(self, time):
        self.run_until(seconds(time))
        return self

    def finish(self):
        self.run()
        assert not left_over(self)
        return self

    def do(self, command):
        answer = self.command(command, c.Caller())
        assert answer == c.ACCEPTED, str(answer.refusal.text)
        return self

    def refusal(self, command):
        answer = self.command(command, c.Caller())
        assert answer.refusal
        return answer.refusal

    def asked_s(self, prefix):
        """When a route whose id begins so was first asked for."""
        return next((time_s for route, time_s in self.asked if route.startswith(prefix)), None)

    def at(self, number, place):
        """What the train really did there."""
        return next((m for m in self.simulator.movements() if (m.train, m.station) == (str(number), place)), None)

    def late_s(self, number):
        booked = next(each for each in self.trains if each.number == str(number))
        return self.at(number, booked.calls[-1].place).arrival_s - booked.finish_s

    def together(self, one, other):
        """The stations at which two trains stood or passed side by side."""
        visits = [(self.at(one, place), self.at(other, place)) for place in self.layout.tracks_at]
        return [
            a.station
            for a, b in visits
            if a and b and max(a.arrival_s, b.arrival_s) <= min(a.departure_s, b.departure_s) + 20
        ]

    def decisions(self, rule=None, *, taken=True):
        return [d for d in self.traffic.decisions if rule in (None, d.rule) and d.taken == taken]

    def alarms(self, kind=None):
        return [alarm for alarm in self.traffic.alarms.all if kind in (None, alarm.kind)]

    def view(self, number):
        return self.publisher.view(self.traffic.workings[str(number)])

    def waiting(self, number):
        return str(self.view(number).waiting or "")
