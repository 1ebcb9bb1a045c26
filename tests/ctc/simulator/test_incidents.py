import pytest
from pytest import approx

from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.model.messages import Cancellation, Control, IndicationKind, Offer, State
from ctc.model.scenario import Incident, Trouble
from tests.kit.field import THROUGH, Field, single_line, started
from tests.kit.railways import train

STOPPING = ("B", 400, 420), ("h", 700, 720), ("C", 1000)


def waiting(*incidents):
    return Field(single_line(), train(single_line().railway, 1, ("A", 500), ("B", 900)), incidents=incidents)


def test_a_delay_at_the_origin_puts_off_the_offer():
    assert waiting(Incident(Trouble.DELAY, "1", value=200, place="A")).run(900).times(Offer("1", "A")) == [610]


def test_a_delayed_train_is_ready_that_much_later_at_the_place_named():
    field = started(*STOPPING, incidents=[Incident(Trouble.DELAY, "1", value=100, place="h")]).run(2000)
    assert (field.visit("1", "B").departure_s, field.visit("1", "h").departure_s) == (420, 820)


def test_a_delay_with_no_place_falls_on_the_next_stop_only():
    field = started(*STOPPING).run(200)
    field.inject(Trouble.DELAY, "1", value=50)
    field.run(2000)
    assert (field.visit("1", "B").departure_s, field.visit("1", "h").departure_s) == (470, 720)


def test_a_delay_that_is_repaired_lets_the_train_go():
    field = started(*STOPPING).run(410)
    delay = field.inject(Trouble.DELAY, "1", value=900)
    field.run(500).repair(delay)
    assert field.run(600).visit("1", "B").departure_s == 500


@pytest.mark.parametrize(("trouble", "target"), [(Trouble.STALL, "1"), (Trouble.POWER, "A:OH-B1")])
def test_a_stalled_or_unpowered_train_brakes_to_a_stand_and_goes_on_afterwards(trouble, target):
    field = started().run(190)
    field.inject(trouble, target, lasting_s=300)
    assert field.run(480).where("1") == ("A:B1-2T",)
    assert field.run(2000).visit("1", "C").arrival_s == approx(started().run(900).visit("1", "C").arrival_s + 300)


def test_a_train_that_runs_into_a_dead_section_stops_in_it():
    field = started(incidents=[Incident(Trouble.POWER, "B:OH-B1")]).run(2000)
    assert field.where("1") == ("B:B1-1T",) and field.lamps[IndicationKind.POWER, "B:OH-B1"] is State.OFF


@pytest.mark.parametrize(("value", "reports"), [(0, [(50, Cancellation("1"))]), (1, [])])
def test_a_cancelled_train_is_never_offered_and_the_depot_may_not_say_so(value, reports):
    field = waiting(Incident(Trouble.CANCEL, "1", 50, 60, value)).run(2000)
    assert field.reports == reports
    assert (field.simulator.cancelled, field.simulator.unfinished()) == (("1",), [])


def test_a_train_cancelled_on_its_way_ends_at_its_next_stop():
    field = started(*STOPPING, incidents=[Incident(Trouble.CANCEL, "1", 200)]).run(2000)
    assert field.places("1") == ["A", "B"] and field.simulator.cut_short() == ["1"]


def test_a_failed_block_holds_a_train_until_the_last_of_two_overlapping_failures_ends():
    failures = [Incident(Trouble.TRACK_CIRCUIT, "A:B1-2T", start_s, start_s + 300) for start_s in (130, 250)]
    field = started(incidents=failures).run(549)
    assert field.where("1") == ("A:B1-1T",)
    assert field.run(556).when(IndicationKind.TRACK, "A:B1-2T", State.CLEAR) == [550 + CLEAR_DELAY_S]
    assert field.run(2000).simulator.finished_count == 1


def test_a_circuit_repaired_under_a_train_still_shows_it():
    field = started(incidents=[Incident(Trouble.TRACK_CIRCUIT, "A:1T", 20, 30)]).run(50)
    assert not field.when(IndicationKind.TRACK, "A:1T", State.CLEAR)


def test_points_take_time_to_move_and_if_they_fail_half_way_finish_when_repaired():
    assert waiting().set("B:1R-T2").run(50).when(IndicationKind.SIGNAL, "B:1R", State.PROCEED) == [5]
    field = waiting(Incident(Trouble.POINTS, "B:P11", 2, 100)).set("B:1R-T2").run(200)
    assert field.when(IndicationKind.POINTS, "B:P11", State.FAILED) == [2]
    assert field.when(IndicationKind.SIGNAL, "B:1R", State.PROCEED) == [105]


def test_a_failed_signal_holds_a_train():
    field = started(incidents=[Incident(Trouble.SIGNAL, "A:11R", 50, 300)]).run(400)
    assert field.visit("1", "A").departure_s == 300


def test_the_lowest_speed_restriction_holds_and_is_lifted_at_its_end():
    def through_block_s(*incidents):
        field = started(incidents=incidents).run(2000)
        left_s = field.when(IndicationKind.TRACK, "A:B1-2T", State.CLEAR)[0] - CLEAR_DELAY_S
        return left_s - field.when(IndicationKind.TRACK, "A:B1-2T", State.OCCUPIED)[0]

    metres = single_line().lines["A-B:L1"].blocks[1].length_m + 160
    line = Incident(Trouble.SPEED, "A-B:L1", value=72)
    assert through_block_s(line) == approx(metres / 20)
    assert through_block_s(line, Incident(Trouble.SPEED, "A:B1-2T", 120, value=36)) == approx(metres / 10)
    assert through_block_s(line, Incident(Trouble.SPEED, "A-B:L1", 0, 130, value=36)) == approx(metres / 20)


def test_the_station_and_the_dispatcher_each_lift_only_their_own_block():
    field = waiting(Incident(Trouble.BLOCK, "B:T1", 0, 100), Incident(Trouble.BLOCK, "B:T2", 0, 300)).run(50)
    field.send(Control(IndicationKind.BLOCK, "B:T1", State.ON), Control(IndicationKind.BLOCK, "B:T2", State.OFF)).run(
        200
    )
    assert field.lamps[IndicationKind.BLOCK, "B:T1"] is field.lamps[IndicationKind.BLOCK, "B:T2"] is State.ON
    assert field.run(300).lamps[IndicationKind.BLOCK, "B:T2"] is State.OFF


@pytest.mark.parametrize(
    ("trouble", "target", "value", "lamp", "state"),
    [
        (Trouble.STATION, "B", 0, IndicationKind.FAULT, State.ON),
        (Trouble.CROSSING, "B:X1", 0, IndicationKind.FAULT, State.ON),
        (Trouble.PROCESSOR, "", 0, IndicationKind.PROCESSOR, State.OFF),
        (Trouble.ELECTRIC_LOCK, "B:K1", 0, IndicationKind.ELECTRIC_LOCK, State.REVERSE),
        (Trouble.WIND, "A:W1", 20, IndicationKind.WIND, State.CAUTION),
        (Trouble.WIND, "A:W1", 25.1, IndicationKind.WIND, State.DANGER),
    ],
)
def test_a_trouble_that_is_only_indicated_shows_while_it_lasts(trouble, target, value, lamp, state):
    field = started(incidents=[Incident(trouble, target, 50, 800, value)]).run(700)
    assert field.lamps[lamp, target] is state and field.simulator.finished_count == 1
    assert field.run(800).lamps == waiting().lamps


def test_only_present_and_future_incidents_that_mean_something_are_kept():
    past, present, future = (Incident(Trouble.STATION, "B", *times) for times in ((0, 10), (5, 90), (500, 600)))
    senseless = Incident(Trouble.POINTS, "B:1R"), Incident(Trouble.STALL, "9"), Incident(Trouble.STATION, "A", 9, 3)
    field = waiting(past, present, future, *senseless).run(50)
    assert field.simulator.incidents == (present, future)
    field.repair(future)
    assert field.run(1000).when(IndicationKind.FAULT, "B", State.ON) == [0]


def test_a_local_panel_works_a_station_in_local_mode():
    field = started(routes=THROUGH[:1]).send(Control(IndicationKind.MODE, "B", State.LOCAL))
    assert field.simulator.work_locally(Control(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED), 20) is None
    assert field.run(500).where("1") == ("B:2T",)


def test_a_bad_shunt_loses_a_train_again_and_again_and_the_centre_is_told_nothing():
    field = started().run(20)
    field.inject(Trouble.LOSS_OF_SHUNT, "A:1T", 60, value=4)
    reads_clear = [bool(field.run(time_s).simulator.interlocking.relays.reading_clear) for time_s in (23, 24.2, 25, 81)]
    assert reads_clear == [True, False, True, False] and not field.when(IndicationKind.TRACK, "A:1T", State.CLEAR)


def test_overlapping_bad_shunts_make_no_loss_longer_than_either():
    losses = [Incident(Trouble.LOSS_OF_SHUNT, "A:1T", start_s, start_s + 30, 4) for start_s in (20, 23)]
    assert not started(incidents=losses).run(90).when(IndicationKind.FAULT, "A", State.ON)


def test_station_staff_clear_a_held_circuit_only_once_no_train_is_hidden_near_it():
    """The train leaves the throat for a dead first block, and stalls there."""
    incidents = Incident(Trouble.LOSS_OF_SHUNT, "A:B1-1T", 0, 1000), Incident(Trouble.STALL, "1", 140)
    field = started(incidents=incidents).run(999)
    assert field.where("1") == ("A:B1-1T",) and field.lamps[IndicationKind.TRACK, "A:11T"] is State.OCCUPIED
    assert (
        field.run(1130).lamps[IndicationKind.TRACK, "A:11T"] is State.CLEAR
        and field.lamps[IndicationKind.FAULT, "A"] is State.OFF
    )
