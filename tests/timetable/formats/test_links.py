from datetime import date

import pytest

from ctc.base.text import clock
from tests.kit.feeds import stop_times, write_gtfs
from tests.kit.shared import SHARED, needs_shared
from tests.kit.tables import problems_of, write
from timetable import edits
from timetable.document import trains_of
from timetable.formats.files import examine, write_entries, write_plan
from timetable.formats.workings import read_workings

SHUTTLE = ("1 0900 8:00 7360 8:20", "2 7360 8:30 0900 8:50", "3 0900 9:00 0920 9:10")
TRIPS = "route_id,service_id,trip_id,trip_short_name,block_id\n"


def links(trains):
    return {train.number: (train.next_train, train.turnaround_s) for train in trains if train.next_train}


@pytest.fixture
def read(tmp_path, railway):
    def read(*trains, workings=None, **options):
        """A train is `"1 0900 8:00 7360 8:20"`, and then perhaps `> next,turnaround`."""
        rows = ["train,class,station,time,next,turnaround"]
        for train in trains:
            run, _, link = train.partition(" > ")
            number, *stops = run.split()
            rows += (f"{number},Local,{s},{time},{link}" for s, time in zip(stops[::2], stops[1::2], strict=True))
        given = workings and read_workings(write(tmp_path / "workings.csv", workings))
        return examine(write(tmp_path / "day.csv", "\n".join(rows)), railway, workings=given, **options)

    return read


@pytest.mark.parametrize("name", ["out.json", "out.csv", "out.xlsx", "out.zip", "printed.csv", "printed.xlsx"])
def test_every_format_keeps_a_sets_diagram(read, railway, tmp_path, name):
    plan = read(SHUTTLE[2], f"{SHUTTLE[0]} > 2,240", f"{SHUTTLE[1]} > 3", "4 0920 9:30 0900 9:40").plan()
    write_plan(tmp_path / name, plan, railway, printed=name.startswith("printed"))
    again = examine(tmp_path / name, railway)
    assert (links(again.trains), again.problems) == ({"1": ("2", 240), "2": ("3", None)}, ())


def test_workings_take_the_place_of_the_timetables_own_links(read):
    day = read(
        f"{SHUTTLE[0]} > 2", f"{SHUTTLE[1]} > 99", SHUTTLE[2], workings="Next;Train;Turnaround\n3;2;0\n-;3;\n3;2;0"
    )
    assert (links(day.trains), day.problems) == ({"2": ("3", 0)}, ())


def test_a_number_that_lost_its_leading_zero_still_names_its_train(read):
    assert links(read(*(f"0{train}" for train in SHUTTLE), workings="train,next\n1,2.0").trains) == {"01": ("02", None)}


def test_links_that_cannot_be_worked_are_counted_by_reason_in_one_warning(read):
    day = read(
        *SHUTTLE,
        "4 0900 10:00 0910 10:05",
        "5 0910 10:20 0900 10:25",
        "6 0900 10:24 7360 10:44 7300 11:00",
        "7 7300 12:00 7360 12:20 0900 12:40",
        workings="train,next\n1,2\n2,98\n99,1\n3,4\n4,5\n5,6\n6,7",
    )
    assert links(day.trains) == {"1": ("2", None)}
    assert [warning.cause for warning in day.warnings if "link" in warning.cause] == [
        "6 of 7 links between trains cannot be worked: "
        "2 where a train does not run here that day (such as 2 to 98 in row 3); "
        "1 where the next starts at another station (3 to 4 in row 5); "
        "1 where the set turns beyond the railway (6 to 7 in row 8); "
        "1 where the set would wait at a halt (4 to 5 in row 6); "
        "1 where the next leaves before the set arrives (5 to 6 in row 7)"
    ]


@pytest.mark.parametrize(
    ("rows", "row", "cause"),
    [
        ("1,2\n2,3\n3,1", 4, "ring: 1 forms 2 in row 2, 2 forms 3 in row 3, 3 forms 1 in row 4;"),
        ("1,1", 2, "ring: 1 forms 1 in row 2;"),
        ("1,2\n1,3", 3, "the set of 1 cannot form 3: it already forms 2 in row 2"),
        ("1,3\n2,3", 3, "the set of 2 cannot form 3: that of 1 already does in row 2"),
        (",3", 2, "a value is needed"),
        ("1,2,0:05", 2, "write it in seconds"),
        ("1,2,-5", 2, "'-5'"),
    ],
)
def test_a_mistake_in_the_workings_is_named_with_its_rows_and_trains(tmp_path, rows, row, cause):
    (problem,) = problems_of(read_workings, write(tmp_path / "workings.csv", f"train,next,turnaround\n{rows}"))
    assert problem.row == row and cause in problem.cause


def test_a_timetable_with_a_ring_gives_no_trains_at_all(read):
    day = read(f"{SHUTTLE[0]} > 2", f"{SHUTTLE[1]} > 1", SHUTTLE[2])
    assert day.trains == () and "1 forms 2 in row 2, 2 forms 1 in row 4" in day.problems[0].cause


def test_a_conversion_keeps_links_that_this_railway_cannot_work(read, railway, tmp_path):
    day = read(*SHUTTLE, workings="train,next\n1,3\n3,99\n98,1", whole=True)
    assert [entry.next_train for entry in day.entries] == ["3", "", "99"]
    assert day.warnings[0].cause.endswith("the timetable lacks them: 98")
    assert "no block can hold 1 link" in write_entries(tmp_path / "out.zip", day.entries, railway)[-1].cause


def test_an_export_warns_of_a_link_that_an_edit_has_broken(read, railway, tmp_path):
    plan = edits.move(read(f"{SHUTTLE[0]} > 2", SHUTTLE[1]).plan(), [1], 3600)
    (warning,) = write_plan(tmp_path / "out.json", plan, railway)
    assert "the next leaves before the set arrives (1 to 2)" in warning.cause
    assert links(trains_of(edits.move(plan, [2], 3600), railway)) == {"1": ("2", None)}


def feed(tmp_path, railway, trips, *rows):
    trips = TRIPS + "\n".join(f"r1,day,{trip}" for trip in trips.split())
    return examine(write_gtfs(tmp_path / "feed.zip", trips=trips, stop_times=stop_times(*rows)), railway)


def test_a_block_is_worked_in_order_of_time_and_its_empty_moves_are_passed_over(tmp_path, railway):
    rows = "a k 8:00", "a r 8:20", "b r 8:30", "b b 8:45", "c k 9:00", "c r 9:20"
    day = feed(tmp_path, railway, "c,3,x b,2,x a,1,x", *rows)
    assert day.ok and links(day.trains) == {"1": ("2", None)}
    assert "1 where the next starts at another station (2 to 3" in day.warnings[0].cause


def test_trips_that_run_on_with_one_number_are_one_train(tmp_path, railway):
    rows = "a k 8:00", "a b 8:06", "b b 8:08", "b r 8:18", "c r 8:30", "c k 8:50"
    day = feed(tmp_path, railway, "b,417,x a,417,x c,418,x", *rows)
    stops = [(c.place, clock(c.arrival_s), clock(c.departure_s)) for c in day.trains[0].calls if c.stops]
    assert stops[1:] == [("0920", "08:06:00", "08:08:00"), ("7360", "08:18:00", "08:18:00")]
    assert (len(day.trains), links(day.trains), day.problems) == (2, {"417": ("418", None)}, ())


def test_a_shuttle_whose_trips_bear_its_lines_name_is_not_one_train(tmp_path, railway):
    day = feed(tmp_path, railway, "a,S1,x b,S1,x", "a k 8:00", "a r 8:20", "b r 8:30", "b k 8:50")
    assert links(day.trains) == {"a": ("b", None)}


@needs_shared
def test_septas_trains_run_through_the_city_under_their_own_numbers():
    day = examine(SHARED / "feeds" / "septa.zip", None, date(2023, 3, 15))
    stops = next(entry.stops for entry in day.entries if entry.number == "417")
    assert clock(stops[0].departure_s) == "07:26:00" and len(stops) == 22
    assert all(entry.number.isdecimal() for entry in day.entries)
