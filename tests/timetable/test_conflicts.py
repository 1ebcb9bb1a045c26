from random import Random

import pytest

from tests.kit.railways import layout, seconds, train, train_class
from timetable import edits
from timetable.conflicts import Checker, Kind, apply_fix
from timetable.document import Patterns, Plan, Refused
from timetable.occupation import station_stays
from timetable.pathfinding import find_path
from timetable.timing import Timing

LONG = train_class("long", length_m=900)
LAYOUT = layout("A:3 -5- B:2 -3- h -3- C:3 =6= D:3", classes=[LONG])
TIMING = Timing(LAYOUT.railway, Patterns(stops={"express": {}}))


def service(number, *stops, **options):
    return TIMING.service(train(LAYOUT.railway, number, *stops, **options))


def check(plan):
    return Checker(LAYOUT).check(plan)


PLANTED = {
    "meet head on between C and B": (Kind.MEET, service(1, "B 8:00", "C 8:08"), service(2, "C 8:03", "B 8:11")),
    "less than 60 s behind 1": (Kind.HEADWAY, service(1, "C 8:00", "D 8:08"), service(3, "C 8:00:30", "D 8:10")),
    "3 would overtake 1": (Kind.HEADWAY, service(1, "C 8:00", "D 8:18"), service(3, "C 8:05", "D 8:12")),
    "behind 1 between B and C": (
        Kind.HEADWAY,
        service(1, "B 8:00", "h 8:04 8:10", "C 8:14"),
        service(3, "B 8:03", "h 8:07 8:08", "C 8:20"),
    ),
    "B has no track left for 5": (
        Kind.TRACK,
        service(1, "A 8:00", "B 8:06 8:30", "C 8:38"),
        service(3, "A 8:05", "B 8:11 8:35", "C 8:43"),
        service(5, "A 8:10", "B 8:16 8:17"),
    ),
    "B has no track left for 2": (
        Kind.TRACK,
        service(1, "A 7:40", "B 7:46 7:59:35", "C 8:10"),
        service(3, "A 7:44", "B 7:51 8:30", "C 8:40"),
        service(2, "B 8:00", "A 8:08"),  # It must be on its track before it can leave.
    ),
    "both on B track 2": (
        Kind.TRACK,
        edits.with_track(service(1, "A 8:00", "B 8:06 8:12", "C 8:20"), 1, 2),
        edits.with_track(service(2, "C 8:00", "B 8:08 8:10", "A 8:16"), 2, 2),
    ),
    "B has no track 7": (Kind.SHORT_TRACK, edits.with_track(service(1, "A 8:00", "B 8:06"), 1, 7)),
    "has 60 s from A to B": (Kind.RUNNING_TIME, service(1, "A 8:00", "B 8:01")),
    "has 10 s from A to B": (
        Kind.RUNNING_TIME,
        edits.with_times(service(1, "A 8:00", "C 8:30"), 1, seconds("8:00:10"), ripple=False),
    ),
    "two trains have the number 1": (Kind.NUMBER, service(1, "A 8:00", "B 8:06"), service(1, "A 9:00", "B 9:06")),
}


@pytest.mark.parametrize("words", PLANTED)
def test_a_planted_conflict_is_found_and_its_fix_cures_it(words):
    kind, *trains = PLANTED[words]
    plan = edits.add(Plan(), trains)
    (conflict,) = check(plan)
    assert conflict.kind is kind
    assert words in str(conflict.text)
    assert check(apply_fix(plan, conflict.fix)) == []


def test_a_train_longer_than_any_track_cannot_stop_there():
    conflicts = check(edits.add(Plan(), [service(1, "A 8:00", "C 8:20", train_class=LONG)]))
    assert [(c.kind, c.places[0], c.fix) for c in conflicts] == [(Kind.SHORT_TRACK, p, None) for p in "AC"]


def test_trains_may_cross_at_a_station_and_on_double_track():
    crossing = service(1, "A 8:00", "B 8:06 8:09", "C 8:17"), service(2, "C 8:00", "B 8:08 8:09", "A 8:15")
    plan = edits.add(Plan(), [*crossing, service(3, "C 9:00", "D 9:08"), service(4, "D 9:00", "C 9:08")])
    assert check(plan) == []
    assert [(stay.train.number, stay.track) for stay in station_stays(plan, LAYOUT, "B")] == [("1", 1), ("2", 2)]


def random_train(dice, number):
    ends = dice.sample(["A", "B", "h", "C", "D"], 2)
    return TIMING.generate(
        str(number), dice.choice(["local", "express"]), *ends, dice.randrange(6 * 3600, 9 * 3600, 30)
    )


def test_checking_after_each_edit_finds_what_checking_afresh_does():
    dice, checker = Random(1), Checker(LAYOUT)
    plan = edits.add(Plan(), [random_train(dice, n) for n in range(30)])
    for _ in range(100):
        chosen = dice.choice(plan.trains)
        at = dice.randrange(len(chosen.visits))
        plan = dice.choice(
            [
                edits.move(plan, [chosen.id], dice.randrange(-900, 900)),
                edits.put(plan, edits.with_track(chosen, at, dice.randrange(3))),
                edits.put(plan, edits.with_times(chosen, at, departure_s=chosen.visits[at].departure_s + 600)),
                edits.add(edits.delete(plan, [chosen.id]), [random_train(dice, dice.randrange(40))]),
            ]
        )
        assert checker.check(plan) == check(plan)


def test_trains_that_are_found_paths_one_after_another_never_conflict():
    dice, plan, waits = Random(2), Plan(), 0
    for number in range(35):
        wanted = random_train(dice, number)
        found = find_path(plan, LAYOUT, wanted)
        assert found.start_s >= wanted.start_s
        assert [v.stops for v in found.visits] == [v.stops for v in wanted.visits]
        waits += found.finish_s > wanted.finish_s
        plan = edits.add(plan, [found])
    assert check(plan) == []
    assert 10 < waits < 35


def test_there_is_no_path_along_a_line_that_is_taken_all_day():
    plan = edits.add(Plan(), [service(1, "C 6:00", "h 6:05 14:00", "B 14:05")])
    with pytest.raises(Refused, match="no path for 2"):
        find_path(plan, LAYOUT, TIMING.generate("2", "local", "A", "D", seconds("8:00")))
