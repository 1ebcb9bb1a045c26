"""Cases worked by hand. Trains of 160 m run through B and C at a steady 20 m/s, and brake at 0.8 m/s².

A train needs a signal 250 m before the spot where it would stand, and a route takes 5 s to set.
"""

from itertools import pairwise

import pytest

from ars.studies.blocking import BlockingTimes
from ars.studies.capacity import bottleneck, loads
from ars.studies.checking.rehearsal import Runnings
from ars.studies.meets import rehearsed
from tests.kit.railways import layout, seconds, train
from timetable import edits
from timetable.document import Patterns, Plan
from timetable.timing import Timing

SPEED_MS, BRAKING_M, TRAIN_M, SETTING_S = 20, 250, 160, 5
STANDS_SHORT_M = 120  # Of the starting signal, with the train in the middle of a track of 400 m.


def rehearsal(chain, *trains):
    known = layout(chain)
    timing = Timing(known.railway, Patterns())
    services = (
        timing.service(train(known.railway, number, (origin, seconds(time)), (end, seconds(time) + 900)))
        for number, (origin, time, end) in enumerate(trains, 1)
    )
    return rehearsed(edits.add(Plan(), services), Runnings(known, Patterns()))


def between_b_and_c(day):
    return [load for load in loads(day) if set(load.line.places) == {"B", "C"}]


def throats_m(day, line):
    """From B's starting signal to the line, and from the line to C's track."""
    step = day.traffic.queues[line.id].steps[0]
    return [sum(sum(route.lengths_m) for route in each.routes) for each in (step, step.exit)]


def test_on_single_track_each_opposing_train_takes_the_whole_line():
    trains = ("A", "8:00", "D"), ("D", "8:16", "A"), ("A", "8:32", "D"), ("D", "8:48", "A")
    day = rehearsal("A:2 -3@72- B:2 -6@72- C:2 -3@72- D:2", *trains)
    (load,) = between_b_and_c(day)
    run_m = BRAKING_M + STANDS_SHORT_M + sum(throats_m(day, load.line)) + load.line.length_m + TRAIN_M
    assert (load.hour, load.trains) == (8, ("1", "2", "3", "4"))
    assert load.occupied_s == pytest.approx(4 * (run_m / SPEED_MS + SETTING_S), abs=4)
    assert bottleneck(loads(day)) == load


def test_on_double_track_followers_are_kept_apart_by_the_longest_blocking_time():
    trains = [("A", f"8:{minute:02}", "D") for minute in range(0, 50, 10)]
    day = rehearsal("A:2 =3@72= B:2 =6@72= C:2 =3@72= D:2", *trains, ("D", "8:05", "A"))
    down, up = between_b_and_c(day)
    first, *later = (block.length_m for block in down.line.blocks)
    approach_m = max(STANDS_SHORT_M + throats_m(day, down.line)[0] + first, 10 + max(later))
    headway_s = (BRAKING_M + approach_m + TRAIN_M) / SPEED_MS + SETTING_S
    assert (down.occupied_s, up.occupied_s) == (pytest.approx(5 * headway_s, abs=5), pytest.approx(headway_s, abs=1))


def test_the_stairs_of_opposing_trains_never_overlap_on_a_single_line():
    day = rehearsal("A:2 -6- B:2", ("A", "8:00", "B"), ("B", "8:01", "A"))
    first, second = (BlockingTimes(day.layout).stairs(run) for run in day.runs.values())
    assert all(one.last == other.first and one.start_s <= other.start_s for one, other in pairwise(first))
    assert (first[0].first, first[-1].last) == (0, 1)
    assert second[1].start_s == pytest.approx(first[-2].end_s, abs=1)
