"""Rule 6, where a starting signal proves a level crossing."""

from dataclasses import replace

import pytest

from ars.routing import setter
from ctc.layout.elements import Crossing
from ctc.layout.generate.network import generate
from ctc.model.messages import Indication, IndicationKind, State
from tests.kit import days
from tests.kit.days import Day, delay, express, fault, local
from tests.kit.railways import seconds

LINE = "A:2 -5- B:2 -5- C:2"
STOPPER = local(1, "A 8:00", "B 8:05 8:09", "C 8:14")


class CrossingDay(Day):
    """`first_s` has when each lamp first took each state."""

    def __init__(self, *things):
        self.first_s = {}
        super().__init__(LINE, *things)

    def received(self, reports, now_s):
        for report in reports:
            if isinstance(report, Indication):
                self.first_s.setdefault((report.lamp, report.element, report.state), now_s)

    def closed_s(self):
        return self.first_s[IndicationKind.CROSSING, "B:X", State.ON]

    def cleared_s(self):
        return min(
            self.first_s.get((IndicationKind.SIGNAL, signal, State.PROCEED), 1e9) for signal in ("B:11R", "B:12R")
        )


@pytest.fixture(autouse=True)
def crossing_beyond_b(monkeypatch):
    crossings = {"B:X": Crossing("B:X", "X", "B", "B:21T", at_departure=True)}
    monkeypatch.setattr(days, "generate", lambda tables: replace(generate(tables), crossings=crossings))


def test_the_road_is_closed_a_minute_before_a_stopping_train_is_due_out_and_its_signal_clears_20_s_later():
    day = CrossingDay(STOPPER).finish()
    assert (day.closed_s(), day.cleared_s()) == (seconds("8:08"), seconds("8:08:20"))
    assert day.at(1, "B").departure_s == seconds("8:09")


def test_the_road_is_closed_when_a_late_train_arrives():
    day = CrossingDay(STOPPER, delay(1, "A", 6)).finish()
    assert day.closed_s() == day.traffic.workings["1"].actuals[2].arrival_s == day.cleared_s() - 20


def test_a_passing_train_is_not_checked_at_the_crossing_even_when_its_route_is_set_late_for_a_rival(monkeypatch):
    trains = express(1, "A 8:00", "C 8:08"), local(2, "C 8:12", "A 8:24")
    day = CrossingDay(*trains).finish()
    assert day.cleared_s() == day.closed_s() + 20
    assert day.at(1, "C").arrival_s == CrossingDay(trains[0]).finish().at(1, "C").arrival_s
    monkeypatch.setattr(setter, "CLOSING_S", 0)
    assert 10 < CrossingDay(*trains).finish().closed_s() - day.closed_s() <= 20


def test_no_train_is_sent_over_a_crossing_that_has_failed():
    day = CrossingDay(STOPPER, fault("crossing", "B:X", "8:06", "8:20")).until("8:15")
    assert "has failed" in day.waiting(1)
    assert day.finish().at(1, "B").departure_s >= seconds("8:20:20")
