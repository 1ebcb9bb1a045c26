from functools import partial

import pytest

from ars.day.assembly import SimulatedDay
from ctc.model.equipment_room import ROOM_FAULTS
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.krsa.analyser import describe
from ctc.simulator.peers.buses import BUSES
from ctc.simulator.peers.noise import BitErrors, Noise
from ctc.simulator.peers.over_krsa import KrsaSimulator
from ctc.simulator.simulator import Simulator
from tests.kit.numbers import numbers_lost
from tests.kit.railways import layout, train

LINE = layout("A:2 -3- B:2 -3- C:2")
TRAINS = (
    train(LINE.railway, 1, "A 0:02", "B 0:05 0:06", "C 0:09"),
    train(LINE.railway, 2, "C 0:02", "B 0:05 0:06", "A 0:09"),
)
POINTS = next(points.id for points in LINE.points.values() if points.place == "B")
THROW = Control(IndicationKind.POINTS, POINTS, State.REVERSE)


def reports_until(field, until_s):
    found = []
    while (now_s := field.next_event_s()) <= until_s:
        field.advance(now_s)
        found += [(now_s, report) for report in field.take_reports()]
    return found


def test_the_first_scan_through_the_wire_is_the_simulators_own_with_healthy_equipment_rooms():
    rooms = {Indication(lamp, place, State.OFF) for lamp in ROOM_FAULTS for place in "ABC"}
    assert set(KrsaSimulator(LINE, TRAINS).scan()) == set(Simulator(LINE, TRAINS).scan()) | rooms


def test_a_control_goes_at_once_and_its_answer_waits_for_the_next_poll():
    heard = []
    field = KrsaSimulator(LINE, (), tap=lambda *chunk: heard.append(chunk))
    heard.clear()
    field.receive(THROW, 10.0)
    assert not field.take_reports()
    (moving_s, moving), (thrown_s, thrown) = reports_until(field, 60)
    assert (moving.state, thrown.state) == (State.MOVING, State.REVERSE)
    assert 10 < moving_s <= 10.25
    assert 0 < thrown_s - 10 - LINE.points[POINTS].throw_s <= 0.25
    time_s, _, link, to_centre, data = heard[0]
    assert (time_s, link, to_centre, describe(data)["Data"]["Bits"]) == (10.0, "B", False, ["POR"])


def test_a_link_incident_cuts_the_wire_and_a_control_given_meanwhile_never_arrives():
    field = KrsaSimulator(LINE, (), [Incident(Trouble.LINK, "B", 100, 220)])
    ((lost_s, lost),) = reports_until(field, 150)
    assert lost == Indication(IndicationKind.LINK, "B", State.OFF)
    assert 104 <= lost_s <= 104.25  # Only the retries can tell.
    assert not [lamp for lamp in field.scan() if lamp.element == POINTS]
    field.receive(THROW, 209.0)
    back = [report for _, report in reports_until(field, 300)]
    assert back[0] == Indication(IndicationKind.LINK, "B", State.ON)
    assert [lamp.state for lamp in back if lamp.element == POINTS] == [State.NORMAL]


@pytest.mark.parametrize("noise", [Noise(), Noise(bit_errors=3e-4, cut_every_s=500, cut_s=40, seed=2)])
def test_skipping_idle_polls_changes_no_result(monkeypatch, noise):
    def run(skip_idle):
        monkeypatch.setitem(BUSES, "krsa", partial(KrsaSimulator, skip_idle=skip_idle))
        day = SimulatedDay(LINE, TRAINS, bus="krsa", noise=noise)
        day.run()
        day.simulator.advance(day.now_s)
        actuals = [list(working.actuals.values()) for working in day.centre.traffic.workings.values()]
        return day.simulator.movements(), actuals, day.simulator.health()

    skipping = run(True)
    assert skipping == run(False)
    assert any(link.retries for link in skipping[2]) == bool(noise.bit_errors)


def test_bits_are_flipped_at_the_rate_that_was_asked_for():
    errors = BitErrors(Noise(bit_errors=1e-3), "A")
    flipped = sum(int.from_bytes(errors.spoil(bytes(125))).bit_count() for _ in range(2000))
    assert flipped == errors.flipped == pytest.approx(2000, rel=0.1)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("bus", ["krsa", "ocs"])
def test_no_number_is_lost_to_flipped_bits_dropped_connections_and_cut_links(bus, seed):
    noise = Noise(bit_errors=1e-4, drop_every_s=200, cut_every_s=500, seed=seed)
    day = SimulatedDay(LINE, TRAINS, bus=bus, noise=noise)
    assert numbers_lost(day) == []
    assert day.simulator.finished_count == 2
    assert any("link" in str(alarm.text) for alarm in day.centre.traffic.alarms.all)
