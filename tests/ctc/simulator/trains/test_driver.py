from dataclasses import replace
from math import inf

import pytest
from pytest import approx

from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.model.messages import Indication, IndicationKind, State
from ctc.model.scenario import Trouble
from ctc.model.train import Call, Train
from tests.kit.field import THROUGH, Field, double_line, single_line, started
from tests.kit.railways import LOCAL, layout, train, train_class

# The local accelerates and brakes at 0.8 m/s², and the line allows 100 km/h.
SPEED_MS = 100 / 3.6
LOST_S = SPEED_MS / 0.8 / 2  # To each start, and to each stop.
AT_HOME_S = 100 + LOST_S + (4700 - 80) / SPEED_MS  # When its head reaches B's home signal, at speed.


def test_a_run_takes_the_time_that_physics_gives_it():
    field = started().run(1000)
    assert field.visit("1", "A").departure_s == 100
    passing = field.visit("1", "B")
    assert passing.arrival_s == passing.departure_s == approx(100 + LOST_S + 5000 / SPEED_MS)
    assert field.visit("1", "C").arrival_s == approx(100 + 2 * LOST_S + 11_000 / SPEED_MS)


def test_movements_name_every_place_with_its_track_and_the_line_left_by():
    field = started(("B", 400), on=double_line(), routes=("A:11R-B2", "B:2R-T3")).run(1000)
    assert [(m.station, m.track, m.line) for m in field.simulator.movements()] == [("A", 1, 2), ("B", 3, None)]
    assert started().run(1000).places("1") == ["A", "B", "h", "C"]


def test_a_finished_train_leaves_nothing_locked_occupied_or_due():
    field = started().run(1000)
    assert field.lamps == Field(single_line()).lamps
    assert (field.simulator.finished_count, field.simulator.unfinished()) == (1, [])
    assert field.simulator.next_event_s() == inf


def test_a_circuit_is_reported_occupied_before_the_signal_that_it_drops():
    reports = [report for _, report in started().run(1000).reports]
    occupied = reports.index(Indication(IndicationKind.TRACK, "B:11T", State.OCCUPIED))
    assert reports[occupied + 1] == Indication(IndicationKind.SIGNAL, "B:1R", State.STOP)


def test_a_circuit_is_occupied_from_the_heads_entering_to_the_tails_leaving():
    field = started().run(1000)
    assert field.when(IndicationKind.TRACK, "B:11T", State.OCCUPIED) == [approx(AT_HOME_S)]
    assert field.when(IndicationKind.TRACK, "B:11T", State.CLEAR) == [
        approx(AT_HOME_S + (100 + 160) / SPEED_MS + CLEAR_DELAY_S)
    ]


@pytest.mark.parametrize(("arrival_s", "departure_s", "dwell_s"), [(200, 230, 30), (100, 300, 60)])
def test_a_late_train_dwells_as_timetabled_but_for_no_more_than_a_minute(arrival_s, departure_s, dwell_s):
    visit = started(("B", arrival_s, departure_s), ("C", 900)).run(1000).visit("1", "B")
    assert visit.departure_s == approx(visit.arrival_s + dwell_s)


def test_an_early_train_waits_for_its_time_at_a_station_and_at_a_halt():
    field = started(("B", 400, 420), ("h", 700, 720), ("C", 900)).run(1000)
    assert (field.visit("1", "B").departure_s, field.visit("1", "h").departure_s) == (420, 720)


def test_a_train_waits_for_a_starting_signal_at_the_platform():
    field = started(routes=THROUGH[:2]).run(500).set(*THROUGH[2:]).run(1000)
    visit = field.visit("1", "B")
    assert (visit.arrival_s, visit.departure_s) == approx((100 + 2 * LOST_S + 5000 / SPEED_MS, 500))


def test_a_train_waits_ten_metres_short_of_a_home_signal():
    field = started(routes=THROUGH[:1]).run(500)
    assert field.where("1") == ("B:A1-1T",)
    field.set("B:1R-T1").run(600)
    assert field.when(IndicationKind.TRACK, "B:11T", State.OCCUPIED) == [approx(500 + (2 * 10 / 0.8) ** 0.5)]


def test_a_signal_that_clears_before_the_driver_must_brake_costs_nothing():
    field = started(routes=THROUGH[:1]).run(AT_HOME_S - 20).set(*THROUGH[1:]).run(1000)
    assert field.visit("1", "C").arrival_s == approx(started().run(1000).visit("1", "C").arrival_s)


def test_a_following_train_keeps_a_block_behind():
    second = train(single_line().railway, 2, ("A", 100), ("B", 400))
    field = started(routes=THROUGH[:1], others=[second]).admit("2", "A:T2").run(200).set("A:12R-B1").run(900)
    assert (field.where("1"), field.where("2")) == (("B:A1-1T",), ("A:B1-2T",))


def test_a_driver_stops_for_a_signal_that_drops_while_he_still_can():
    field = started().run(AT_HOME_S - 20).cancel("B:1R-T1").run(600)
    assert field.where("1") == ("B:A1-1T",) and field.lamps[IndicationKind.ROUTE, "B:1R-T1"] is State.FREE
    assert field.set("B:1R-T2").run(900).visit("1", "B").track == 2


def test_a_committed_driver_runs_on_over_the_route_that_is_held_for_him():
    field = started().run(AT_HOME_S - 10).cancel("B:1R-T1").set("B:1R-T2").run(1000)
    assert field.visit("1", "B").track == 1 and field.simulator.finished_count == 1


def test_a_driver_who_overruns_the_platform_still_stops_at_the_starting_signal():
    braking_from_s = AT_HOME_S + 380 / SPEED_MS - LOST_S
    field = started().run(braking_from_s + 2).cancel("B:11R-B1").run(500)
    assert field.where("1") == ("B:1T",)
    visit = field.set("B:11R-B1").run(1000).visit("1", "B")
    assert (visit.arrival_s, visit.departure_s) == approx((braking_from_s + 2 + 2 * LOST_S, 500))


@pytest.mark.parametrize(
    ("trouble", "target"), [(Trouble.TRACK_CIRCUIT, "B:11T"), (Trouble.POINTS, "B:P11"), (Trouble.SIGNAL, "B:1R")]
)
def test_a_failure_in_front_of_a_committed_train_is_not_an_accident(trouble, target):
    field = started().run(AT_HOME_S - 5)
    field.inject(trouble, target, lasting_s=100)
    assert field.run(1000).simulator.finished_count == 1
    assert field.lamps[IndicationKind.ROUTE, "B:1R-T1"] is State.FREE


def test_a_circuits_speed_limit_holds_for_the_whole_length_of_the_train():
    plain = single_line()
    slow = replace(plain, circuits={**plain.circuits, "B:11T": replace(plain.circuits["B:11T"], max_kmh=36)})
    field = started(on=slow).run(1000)
    (enters_s,), (leaves_s,) = (
        field.when(IndicationKind.TRACK, "B:11T", state) for state in (State.OCCUPIED, State.CLEAR)
    )
    assert leaves_s - enters_s == approx((100 + 160) / 10 + CLEAR_DELAY_S)


def test_a_routes_speed_limit_holds_from_its_signal_to_the_platform_centre():
    plain = single_line()
    slow = replace(plain, routes={**plain.routes, "B:1R-T1": replace(plain.routes["B:1R-T1"], max_kmh=36)})
    field = started(on=slow).run(1000)
    (enters_s,) = field.when(IndicationKind.TRACK, "B:11T", State.OCCUPIED)
    assert field.visit("1", "B").arrival_s - enters_s == approx((300 + 80) / 10)


def test_each_section_of_a_line_has_its_own_speed_in_both_directions():
    on = layout("A:1 -3@36- h -3@72- B:1")
    field = Field(on, train(on.railway, 1, ("B", 100), ("A", 900))).run(10).admit("1", "B:T1", forward=False)
    field.set("B:11L-A1", "A:1L-T1").run(2000)
    assert field.visit("1", "A").arrival_s - field.visit("1", "h").arrival_s == approx(3000 / 10 + 10 / 0.8 / 2)


def test_a_train_too_long_for_its_track_fouls_the_throat_until_it_is_taken_off():
    field = started(("B", 400), routes=THROUGH[:2], train_class=train_class(length_m=600)).run(330)
    assert field.where("1") == ("B:A1-1T", "B:11T", "B:1T")
    assert field.run(400).lamps == Field(single_line()).lamps


def there_and_back(stock):
    calls = Call("A", 100, 100), Call("B", 400, 460), Call("A", 900, 900)
    field = Field(single_line(), Train("1", stock, calls)).run(10).admit("1", "A:T1").set(*THROUGH[:2])
    return field.run(450).set("B:11L-A1", "A:1L-T2").run(1000)


def test_a_train_changes_ends_where_its_calls_turn_back():
    last = there_and_back(LOCAL).simulator.movements()[-1]
    assert (last.station, last.track, last.arrival_s) == ("A", 2, approx(460 + 2 * LOST_S + 5000 / SPEED_MS))


def test_a_train_that_fouls_the_throat_cannot_change_ends_and_is_cut_short():
    assert there_and_back(train_class(length_m=450)).simulator.cut_short() == ["1"]


def test_a_train_sent_the_wrong_way_is_taken_off_at_the_next_controlled_place():
    on = layout("A:2 -3- B:2 -3- C:2", "A -2- h -2- D:2 -3- E:2")
    field = started(on=on, routes=("A:11R-B2", "D:1R-T1", "D:11R-B1")).run(1000)
    assert field.places("1") == ["A", "h", "D"] and field.simulator.cut_short() == ["1"]


def test_a_train_can_start_and_end_at_a_halt_where_the_railway_ends():
    on = layout("A:2 -3- h")
    back = train(on.railway, 2, ("h", 500), ("A", 800))
    field = started(("h", 300), on=on, routes=["A:11R-B1"], others=[back]).run(450)
    field.admit("2", "A-h:L1", forward=False).set("A:1L-T2").run(1000)
    assert field.visit("2", "A").arrival_s - 500 == approx(field.visit("1", "h").arrival_s - 100)
    assert field.simulator.finished_count == 2
