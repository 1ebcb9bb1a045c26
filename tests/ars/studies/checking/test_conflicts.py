from datetime import date
from pathlib import Path
from random import Random

import pytest
from msgspec.structs import replace

from ars.studies.checking.check import Check, check_plan
from ars.studies.checking.pathfinding import find_paths
from ctc.layout.load import load_layout
from ctc.model.railway import End, PriorityRoutes
from tests.kit.railways import layout, seconds, train, train_class
from tests.kit.shared import SHARED, needs_shared
from tests.kit.timetables import simulated_lateness_s
from timetable import edits
from timetable.conflicts import Kind, apply_fix
from timetable.days import Period, parse_days
from timetable.diagrams import Link
from timetable.document import Patterns, Plan, Refused, trains_of
from timetable.formats.files import examine
from timetable.stays import station_stays
from timetable.timing import Timing

CASES = Path(__file__).parents[3] / "cases"
LONG = train_class("long", length_m=900)
LAYOUT = layout("A:3 -5- B:2 -3- h -3- C:3 =6= D:3", classes=[LONG])
TIMING = Timing(LAYOUT.railway, Patterns(stops={"express": {}}))


def service(number, *stops, **options):
    return TIMING.service(train(LAYOUT.railway, number, *stops, **options))


def plan_of(*trains, **options):
    return edits.add(Plan(**options), trains)


def check(plan):
    return check_plan(plan, LAYOUT)


PLANTED = {
    "meet head on between": (Kind.MEET, plan_of(service(1, "B 8:00", "C 8:05"), service(2, "C 8:02", "B 8:07"))),
    "too close behind": (
        Kind.HEADWAY,
        plan_of(service(1, "B 8:00", "h 8:03 8:10", "C 8:13"), service(3, "B 8:04", "C 8:09")),
    ),
    "3 is less than 300 s behind 1": (
        Kind.HEADWAY,
        plan_of(service(1, "C 8:00", "D 8:05"), service(3, "C 8:03", "D 8:08"), patterns=Patterns(headway_s=300)),
    ),
    "B has no track for": (
        Kind.TRACK,
        plan_of(
            service(1, "A 8:00", "B 8:04 8:30", "C 8:38"),
            service(3, "A 8:05", "B 8:09 8:35", "C 8:43"),
            service(5, "A 8:25", "B 8:29"),
        ),
    ),
    "both on B track 2": (
        Kind.BOOKED_TRACK,
        plan_of(
            edits.with_track(service(1, "A 8:00", "B 8:06 8:12", "C 8:20"), 1, 2),
            edits.with_track(service(2, "C 8:00", "B 8:08 8:10", "A 8:16"), 2, 2),
        ),
    ),
    "B has no track 7": (Kind.BOOKED_TRACK, plan_of(edits.with_track(service(1, "A 8:00", "B 8:06"), 1, 7))),
    "has 60 s from A to B": (Kind.RUNNING_TIME, plan_of(service(1, "A 8:00", "B 8:01"))),
    "the set of 1 needs 600 s at B to form 2": (
        Kind.TURNAROUND,
        edits.with_links(
            plan_of(service(1, "A 8:00", "B 8:04"), service(2, "B 8:08", "A 8:12")), [Link("1", "2", 600)]
        ),
    ),
    "two trains have the number 1": (
        Kind.NUMBER,
        plan_of(service(1, "A 8:00", "B 8:06"), service(1, "A 9:00", "B 9:06")),
    ),
}


@pytest.mark.parametrize("words", PLANTED)
def test_a_planted_conflict_is_found_and_its_fix_cures_it(words):
    kind, plan = PLANTED[words]
    (conflict,) = check(plan)
    assert conflict.kind is kind
    assert words in str(conflict.text)
    assert check(apply_fix(plan, conflict.fix)) == []


def test_a_train_that_is_late_because_another_is_says_so():
    plan = plan_of(service(1, "A 7:50", "B 7:51 7:52", "C 7:57"), service(2, "C 7:57:30", "B 8:02"))
    assert [(c.kind, c.trains) for c in check(plan)] == [(Kind.RUNNING_TIME, (1,)), (Kind.KNOCK_ON, (1, 2))]


def test_a_train_longer_than_any_track_cannot_start_there():
    (conflict,) = check(plan_of(service(1, "A 8:00", "C 8:20", train_class=LONG)))
    assert (conflict.kind, conflict.fix) == (Kind.NO_WAY, None) and "900 m long" in str(conflict.text)


def case(name, railway="railway", day="day.json"):
    known = load_layout(CASES / name / railway)
    plan = examine(CASES / name / day, known.railway).plan()
    (conflict,) = check_plan(plan, known)
    assert check_plan(apply_fix(plan, conflict.fix), known) == []
    return conflict


def test_a_train_is_held_until_the_one_that_turns_back_has_come_back():
    fixed = case("fix-makes-head-on").fix.train
    assert fixed.number == "3" and seconds("8:34") <= fixed.start_s <= seconds("8:36")


def test_trains_too_long_for_every_loop_are_named_as_such():
    assert "1 and 2 are too long to pass each other" in str(case("long-trains-false-conflicts").text)


def test_a_speed_limit_within_a_section_counts_in_the_running_time():
    conflict = case("speed-within-section", "railway.toml", "day.csv")
    assert (conflict.kind, conflict.late_s) == (Kind.RUNNING_TIME, pytest.approx(212, abs=5))


def test_trains_may_cross_at_a_station_and_on_double_track():
    crossing = service(1, "A 8:00", "B 8:06 8:09", "C 8:17"), service(2, "C 8:00", "B 8:08 8:09", "A 8:15")
    plan = plan_of(*crossing, service(3, "C 9:00", "D 9:08"), service(4, "D 9:00", "C 9:08"))
    assert check(plan) == []
    assert [(stay.train.number, stay.track) for stay in station_stays(plan, LAYOUT, "B")] == [("1", 1), ("2", 2)]


def test_a_conflict_says_on_which_days_it_occurs():
    plan = replace(PLANTED["meet head on between"][1], period=Period(date(2026, 7, 1), date(2026, 7, 31)))
    plan = edits.with_days(edits.with_days(plan, 1, parse_days("Mon-Sat")), 2, parse_days("Fri-Sun"))
    assert [str(conflict.days) for conflict in check(plan)] == ["Fri, Sat"]
    assert check(find_paths(plan, LAYOUT, [2])) == []


def random_train(dice, number):
    ends = dice.sample(["A", "B", "h", "C", "D"], 2)
    return TIMING.generate(
        str(number), dice.choice(["local", "express"]), *ends, dice.randrange(6 * 3600, 9 * 3600, 30)
    )


def test_checking_after_each_edit_ends_with_what_checking_afresh_finds():
    dice, checker = Random(1), Check(LAYOUT, fixes=False)
    plan = plan_of(*(random_train(dice, n) for n in range(10)))
    for count in range(30):
        chosen = dice.choice(plan.trains)
        at = dice.randrange(len(chosen.visits))
        plan = dice.choice(
            [
                edits.move(plan, [chosen.id], dice.randrange(-900, 900)),
                edits.put(plan, edits.with_track(chosen, at, dice.randrange(3))),
                edits.put(plan, edits.with_times(chosen, at, departure_s=chosen.visits[at].departure_s + 600)),
                edits.put(plan, replace(chosen, next_id=dice.choice(plan.trains).id)),
                edits.add(edits.delete(plan, [chosen.id]), [random_train(dice, dice.randrange(40))]),
            ]
        )
        checker.update(plan)
        if count % 5 == 0:
            list(checker.work)
            assert checker.conflicts == check_plan(plan, LAYOUT, fixes=False)


def test_trains_that_are_found_paths_keep_their_stops_and_never_conflict():
    dice = Random(2)
    wanted = plan_of(*(random_train(dice, number) for number in range(20)))
    found = find_paths(wanted, LAYOUT, [each.id for each in wanted.trains])
    for old, new in zip(wanted.trains, found.trains, strict=True):
        assert new.start_s >= old.start_s and [v.stops for v in new.visits] == [v.stops for v in old.visits]
    assert check(wanted) and check(found) == []


def test_there_is_no_path_along_a_line_that_is_taken_all_day():
    plan = plan_of(service(1, "C 6:00", "h 6:05 14:00", "B 14:05"), service(2, "A 8:00", "D 8:20"))
    with pytest.raises(Refused, match="no path for 2"):
        find_paths(plan, LAYOUT, [2])


def test_a_train_that_follows_another_into_a_halt_is_held_at_the_block_before_it():
    line = layout("A:2 =6= h =12= B:3")
    timing = Timing(line.railway, Patterns())
    stops = ("A 8:00", "h 8:04:30 8:09", "B 8:17"), ("A 8:03", "h 8:07:30 8:15", "B 8:23")
    plan = plan_of(*(timing.service(train(line.railway, number, *each)) for number, each in enumerate(stops, 1)))
    (conflict,) = check_plan(plan, line)
    assert conflict.kind is Kind.HEADWAY
    assert conflict.late_s == pytest.approx(simulated_lateness_s(line, plan)[conflict.trains[-1]], abs=30)
    assert check_plan(apply_fix(plan, conflict.fix), line) == []


def test_routes_that_cross_at_a_flat_junction_conflict():
    tracks = PriorityRoutes("J", "*", End.A, (1,)), PriorityRoutes("J", "*", End.B, (2,))
    junction = layout("A:2 =5= J:2 =5= B:2", "J =5= C:2", priorities=tracks)
    timing = Timing(junction.railway, Patterns())

    def kinds(later_s, there, back):
        trains = (
            (1, "A 8:00", "J 8:04 8:05", f"{there} 8:08:15"),
            (2, (back, seconds("8:01") + later_s), ("J", seconds("8:04:40") + later_s), ("A", seconds("8:20"))),
        )
        plan = plan_of(*(timing.service(train(junction.railway, *each)) for each in trains))
        return {conflict.kind for conflict in check_plan(plan, junction, fixes=False)}

    offsets = range(45, 90, 15)
    assert Kind.THROAT in {kind for ends in ("BC", "CB") for offset in offsets for kind in kinds(offset, *ends)}
    assert Kind.THROAT not in {kind for offset in offsets for kind in kinds(offset, "B", "B")}


@needs_shared
def test_a_ts2_timetable_reaches_the_check_as_it_reaches_the_centre():
    path = SHARED / "layouts" / "ts2" / "drain.json"
    drawn = load_layout(path)
    read = examine(path, drawn.railway)
    assert trains_of(read.plan(), drawn.railway) == read.trains
    assert check_plan(read.plan(), drawn) == []
