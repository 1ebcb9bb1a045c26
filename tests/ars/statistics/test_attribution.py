import random
from collections import Counter

import pytest

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ars.journal.record.timing_facts import timekeeper_from
from ars.statistics.attribution import share
from ars.statistics.record import KNOCK_ON, PRIMARY, Kind, Outcome, pack, unpack
from ars.statistics.timekeeper import Timekeeper
from ctc.model.scenario import Incident, Trouble
from tests.kit import bad_days
from tests.kit.injected import balance_s, recorded
from tests.kit.journal import facts_of
from tests.kit.railways import layout, seconds, train

LINE = layout("A:2 -6- B:2 -4- h -4- C:2")
DOWN = train(LINE.railway, 1, "A 8:00", "B 8:05 8:06", "h 8:09:40 8:10:10", "C 8:14")
UP = train(LINE.railway, 2, "C 7:58", "B 8:04:30 8:06", "A 8:11")
NEXT = train(LINE.railway, 3, "A 8:13", "B 8:18 8:19", "C 8:25:30")


def delay(number, place, late_s):
    return Incident(Trouble.DELAY, str(number), value=late_s, place=place)


def lost(record, number, kinds=PRIMARY + KNOCK_ON):
    found = Counter()
    for change in next(each for each in record.trains if each.number == str(number)).changes:
        if (cause := change.cause).kind in kinds:
            found[cause.kind, change.place, cause.other or cause.element] += change.seconds
    return dict(found)


def about(seconds):
    return pytest.approx(seconds, abs=15)


def worked(trains, *commands, incidents=()):
    """The record of a day on which a dispatcher gives these commands, each after its time."""
    day = SimulatedDay(LINE, trains, incidents)
    day.observers.append(keeper := Timekeeper(day.centre))
    for time, command in commands:
        day.run_until(seconds(time))
        assert day.command(command, c.NOBODY).outcome is c.Outcome.ACCEPTED
    day.run()
    return keeper.record()


def test_a_meet_that_the_timetable_allows_for_costs_nothing():
    _, record = recorded(LINE, [DOWN, UP, NEXT])
    assert [each.changes for each in record.trains] == [(), (), ()]
    assert {each.outcome for each in record.trains} == {Outcome.FINISHED}
    assert sum(count.automatic for count in record.routes) == 12
    assert not any(count.by_hand for count in record.routes)


@pytest.mark.parametrize(("place", "kind"), [("A", Kind.LATE_START), ("B", Kind.LONG_DWELL), ("h", Kind.LONG_DWELL)])
def test_a_train_that_is_not_ready_has_a_primary_delay_there_even_at_a_halt(place, kind):
    _, record = recorded(LINE, [DOWN], [delay(1, place, 300)])
    assert lost(record, 1) == {(kind, place, ""): about(300)}


def test_times_at_the_platform_are_worked_out_to_within_a_few_seconds():
    day, record = recorded(LINE, [DOWN, UP, NEXT], [delay(1, "A", 100), delay(1, "h", 200)])
    truth = {(each.train, each.station): each for each in day.simulator.movements()}
    for each in record.trains:
        for stop in each.stops[1:]:
            assert stop.arrival_s == about(truth[each.number, stop.place].arrival_s)
        for stop in each.stops[:-1]:
            assert stop.departure_s == about(truth[each.number, stop.place].departure_s)


def test_a_wait_names_the_train_and_the_chain_leads_back_to_the_late_start():
    _, record = recorded(LINE, [DOWN, UP, NEXT], [delay(1, "A", 420)], "fixed")
    assert list(lost(record, 2)) == [(Kind.WAITED, "B", "1")]
    assert next(iter(lost(record, 3))) == (Kind.WAITED, "A", "2")
    assert [(each.cause.kind, each.train, each.place) for each in record.incidents] == [(Kind.LATE_START, "1", "A")]


def test_a_train_that_outstays_its_wait_for_a_signal_has_only_itself_to_blame():
    _, record = recorded(LINE, [DOWN, UP], [delay(1, "A", 200), delay(2, "B", 600)], "fixed")
    assert lost(record, 2) == {(Kind.LONG_DWELL, "B", ""): about(600)}


def test_a_delay_that_a_longer_wait_hides_is_knock_on():
    _, record = recorded(LINE, [DOWN, UP], [delay(1, "A", 600), delay(2, "B", 120)], "fixed")
    assert list(lost(record, 2)) == [(Kind.WAITED, "B", "1")]


def test_a_stalled_train_runs_slow_and_the_one_behind_waits_for_it():
    follower = train(LINE.railway, 5, "A 8:03", "B 8:08")
    _, record = recorded(LINE, [DOWN, follower], [Incident(Trouble.STALL, "1", seconds("8:03"), seconds("8:13"))])
    assert lost(record, 1, PRIMARY) == {(Kind.SLOW_RUN, "A", ""): pytest.approx(600, abs=60)}
    assert {(kind, other) for kind, _, other in lost(record, 5)} == {(Kind.WAITED, "1")}


@pytest.mark.parametrize("trouble", [Trouble.SIGNAL, Trouble.POINTS, Trouble.TRACK_CIRCUIT, Trouble.LINK])
def test_time_lost_at_failed_equipment_is_put_down_to_that_fault(trouble):
    line = LINE.lines_along["A", "B"][0][0]
    target = {
        Trouble.SIGNAL: line.exit_signal(True),
        Trouble.POINTS: LINE.routes_from[line.exit_signal(True)][0].points[0][0],
        Trouble.TRACK_CIRCUIT: line.blocks[-1].circuit,
        Trouble.LINK: "B",
    }[trouble]
    _, record = recorded(LINE, [DOWN], [Incident(trouble, target, seconds("7:50"), seconds("8:15"))])
    assert {(kind, element) for kind, _, element in lost(record, 1)} == {(Kind.EQUIPMENT, target)}
    [fault], [incident] = record.faults, record.incidents
    assert (fault.element, fault.start_s, fault.end_s) == (target, about(seconds("7:50")), about(seconds("8:15")))
    assert incident.cause.since_s == fault.start_s


def test_a_train_whose_depot_cannot_be_heard_has_not_started_late():
    _, record = recorded(LINE, [DOWN], [Incident(Trouble.LINK, "A", seconds("7:50"), seconds("8:05"))])
    assert list(lost(record, 1)) == [(Kind.EQUIPMENT, "A", "A")]


def test_a_block_signal_that_fails_in_front_of_a_running_train_is_an_equipment_failure():
    signal = LINE.lines_along["A", "B"][0][0].blocks[-1].forward_signal
    _, record = recorded(LINE, [DOWN], [Incident(Trouble.SIGNAL, signal, seconds("8:01"), seconds("8:15"))])
    assert list(lost(record, 1)) == [(Kind.EQUIPMENT, "A", signal)]


def test_a_wait_for_a_blocked_line_names_the_block():
    line = LINE.lines_along["B", "h"][0][0].id
    _, record = recorded(LINE, [DOWN], [Incident(Trouble.BLOCK, line, seconds("7:50"), seconds("8:16"))])
    assert lost(record, 1) == {(Kind.BLOCK, "B", line): about(600)}


def test_a_hold_is_the_dispatchers():
    record = worked([DOWN], ("8:01", c.HoldTrain("1", "B", seconds("8:11"))))
    assert lost(record, 1) == {(Kind.HELD, "B", ""): about(300)}


def test_a_route_set_by_hand_is_not_counted_as_automatic():
    route = LINE.routes_from[LINE.lines_along["A", "B"][0][0].exit_signal(True)][0]
    record = worked([DOWN], ("7:00", c.SetRoutes((route.id,))))
    assert [(count.place, count.by_hand) for count in record.routes if count.by_hand] == [("B", 1)]


def test_a_train_formed_from_a_late_one_passes_the_blame_back():
    back = train(LINE.railway, 4, "C 8:17", "B 8:24")
    record = worked([DOWN, back], ("7:00", c.NextWorking("1", "4")), incidents=[delay(1, "B", 600)])
    assert list(lost(record, 4)) == [(Kind.LATE_STOCK, "C", "1")]
    assert [each.train for each in record.incidents] == ["1"]


def test_cancelled_and_shortened_trains_count_the_stops_that_they_missed():
    record = worked([DOWN, NEXT], ("7:00", c.CancelTrain("3")), ("8:01", c.TurnShort("1", "B")))
    assert [(each.outcome, each.missed) for each in record.trains] == [(Outcome.CUT_SHORT, 2), (Outcome.CANCELLED, 3)]


def test_a_day_in_progress_has_only_what_has_happened_and_keeps_its_incidents_names():
    day = SimulatedDay(LINE, [DOWN, NEXT], [delay(1, "A", 200)])
    day.observers.append(keeper := Timekeeper(day.centre))
    day.run_until(seconds("8:05"))
    so_far = keeper.record()
    assert [each.outcome for each in so_far.trains] == [Outcome.RUNNING, Outcome.DUE]
    assert [stop.arrival_s for stop in so_far.trains[0].stops] == [None] * 4
    day.run()
    assert so_far.incidents[0].key == keeper.record().incidents[0].key


def test_restarts_at_any_moment_leave_the_record_as_it_would_have_been():
    trains, delays = [DOWN, UP, NEXT], [delay(1, "A", 420), delay(1, "h", 100)]
    day = SimulatedDay(LINE, trains, delays, "fixed")
    day.observers += [whole := Timekeeper(day.centre), Timekeeper(day.centre)]
    for time_s in range(seconds("7:55"), seconds("8:45"), 37):
        day.run_until(time_s)
        day.observers[-1] = timekeeper_from(facts_of(day, day.observers[-1]), day.centre)
    assert whole.record().trains[2].changes
    assert pack(day.observers[-1].record()) == pack(whole.record())


def test_the_next_day_opens_with_its_first_train_and_a_restart_keeps_the_days_apart():
    day = SimulatedDay(LINE, [DOWN], [delay(1, "A", 300)])
    day.observers.append(Timekeeper(day.centre))
    day.run_until(seconds("23:30"))
    first = day.observers[-1].record()
    day.command(c.LoadDay((train(LINE.railway, 1, "A 33:00", "B 33:05"),)), c.NOBODY)
    day.run_until(seconds("30:00"))
    day.observers[-1] = keeper = timekeeper_from(facts_of(day, day.observers[-1]), day.centre)
    assert list(keeper.open_days()) == [0]
    day.run_until(seconds("34:00"))
    assert list(keeper.open_days()) == [0, 1]
    assert (keeper.record().trains, keeper.record().routes) == (first.trains, first.routes)
    second = keeper.record(day=1)
    assert [(each.outcome, each.stops[0].due_out_s) for each in second.trains] == [(Outcome.FINISHED, seconds("9:00"))]
    assert {count.hour for count in second.routes} <= {8, 9}


@pytest.mark.parametrize("seed", range(12))
def test_on_any_bad_day_every_second_is_accounted_for_once(seed):
    dice = random.Random(seed)
    small = bad_days.small_layout(dice)
    trains = bad_days.crowd(dice, small, 8)
    _, record = recorded(small, trains, [*bad_days.delays(dice, trains), *bad_days.failures(dice, small, trains, 5)])
    assert unpack(pack(record), "record") == record
    assert any(each.changes for each in record.trains)
    for each in record.trains:
        assert balance_s(each) == each.late_s
        for change in each.changes:
            assert change.seconds > 0
            assert sum(part for _, part in change.roots) == change.seconds * (change.cause.kind is not Kind.REGAINED)


def test_shares_are_whole_seconds_that_add_up():
    assert share(10, [1, 1, 1]) == [3, 4, 3]
    assert share(1, [5, 0.1]) == [1, 0]
