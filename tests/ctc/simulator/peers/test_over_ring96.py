from random import Random

import pytest

from ars.day.assembly import SimulatedDay
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from ctc.simulator.peers.over_ring96 import Ring96Simulator
from tests.kit import field as kit
from tests.kit.bad_days import left_over, misplaced
from tests.kit.field import Field, single_line
from tests.kit.railways import train
from tests.kit.random_controls import RAILWAYS, run_at_random


def meet(incidents=(), cut=None, **options):
    railway = single_line().railway
    trains = train(railway, 1, ("A", 200), ("B", 500, 530), ("C", 900)), train(railway, 2, ("C", 200), ("A", 900))
    day = SimulatedDay(single_line(), trains)
    day.simulator = day.field = Ring96Simulator(single_line(), trains, incidents, **options)
    if cut:
        day.simulator.inject(Incident(Trouble.CABLE, cut, 300), day.now_s)
    day.run_until(780)
    assert not misplaced(day)
    day.run()
    assert day.simulator.finished_count == 2 and not left_over(day)
    return day


def on_time(day):
    return all(each.arrival_s <= 930 for each in day.simulator.movements())


@pytest.mark.parametrize("cut", [None, "A", "B", "C"])
def test_trains_meet_on_time_with_the_ring_whole_or_cut_at_one_place(cut):
    day = meet(cut=cut)
    assert on_time(day) and day.centre.traffic.alarms.all == []
    assert bool(day.simulator.wires[0].centre.backups) is bool(cut)


def test_trains_meet_on_time_when_one_transmission_in_ten_is_damaged():
    dice = Random(1)

    def damage(now_s, inward, data):
        at = dice.randrange(10 * len(data))
        return data[:at] + bytes((data[at] ^ 1,)) + data[at + 1 :] if at < len(data) else data

    day = meet(carrier=damage)
    assert on_time(day) and day.simulator.health()[0].rejected


@pytest.mark.parametrize("cut", [None, "C"])
def test_skipping_idle_cycles_moves_no_train_by_more_than_two_cycles_even_when_a_station_is_lost(cut):
    """What happens at the very moment of a cycle goes with that one or the next, there and back."""
    incidents = [Incident(Trouble.LINK, "B", 330.25, 450.0)]
    skipped, whole = (meet(incidents, cut, skip_idle=skip_idle) for skip_idle in (True, False))
    for one, other in zip(skipped.simulator.movements(), whole.simulator.movements(), strict=True):
        assert (one.train, one.station, one.track, one.line) == (other.train, other.station, other.track, other.line)
        assert (one.arrival_s, one.departure_s) == pytest.approx((other.arrival_s, other.departure_s), abs=2)
    assert skipped.centre.traffic.alarms.all == whole.centre.traffic.alarms.all != []
    assert skipped.simulator.health()[0].sent * 3 < whole.simulator.health()[0].sent


def test_a_route_takes_two_cycles_to_arrive_and_two_to_be_shown(monkeypatch):
    monkeypatch.setattr(kit, "Simulator", Ring96Simulator)
    field = Field(single_line()).run(10.5).set("B:1R-T1").run(30)
    assert field.when(IndicationKind.SIGNAL, "B:1R", State.PROCEED) == [14.0]


@pytest.mark.parametrize("name", RAILWAYS)
def test_after_random_controls_and_failures_the_centre_shows_what_the_field_has(monkeypatch, name):
    monkeypatch.setattr(kit, "Simulator", Ring96Simulator)
    field = run_at_random(RAILWAYS[name](), 1)
    for incident in field.simulator.incidents:
        field.repair(incident)
    field.run(field.now_s + 3600)
    assert all(field.lamps[each.lamp, each.element] is each.state for each in field.simulator.interlocking.scan())
