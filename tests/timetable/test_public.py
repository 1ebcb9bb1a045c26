from datetime import date

from msgspec.structs import replace

from tests.kit.railways import railway, seconds, train
from timetable import edits
from timetable.days import DAILY, Period, parse_days
from timetable.document import Patterns, Plan
from timetable.public import Calling, PublicTimetable, Stop
from timetable.timing import Timing

LINE = railway("A:2 -5- B:2 -5- S:2s -5- C:2 -5- D:2 -5- E:2")
WAY = tuple(LINE.places)


def service(number, *stops, days="daily", **options):
    return replace(Timing(LINE, Patterns()).service(train(LINE, number, *stops, **options)), days=parse_days(days))


def public(*trains):
    return PublicTimetable(edits.add(Plan(period=Period(date(2026, 7, 1), date(2026, 7, 31))), trains), LINE)


def test_a_line_table_reads_from_early_to_late_and_promises_no_more_than_the_train_does():
    table = public(
        service(1, "A 8:00:30", "B 8:06:30 8:12", "C 8:22:30"),
        service(3, "B 7:50", "D 8:05"),
        service(2, "C 9:00", "A 9:15"),
        service(5, "A 10:00", "C 10:30", freight=True),
    ).line_table(WAY)
    assert (table.stations, table.arrivals) == (("A", "B", "C", "D"), {1})
    early, late = table.columns
    assert (early.number, early.first, early.stops[1]) == ("3", 1, None)
    times = [("A", None, "8:00"), ("B", "8:07", "8:12"), ("C", "8:23", None)]
    assert late.stops == tuple(Stop(place, seconds(a), seconds(d)) for place, a, d in times)


def test_a_poster_gives_the_days_on_which_the_train_leaves_that_station():
    night = public(service(1, "A 23:55", "B 24:01 24:02", "C 24:12", days="Mon-Fri"))
    assert [str(night.departures(place)[0].days.text) for place in "AB"] == ["Mon–Fri", "Tue–Sat"]
    assert night.departures("B")[0].time_s == 120 and not night.departures("C")


def test_a_train_that_differs_only_before_a_station_is_one_departure_there():
    both = public(
        service(1, "A 8:00", "B 8:06 8:10", "C 8:20", days="Mon-Fri"),
        service(1, "A 8:02", "B 8:08 8:10", "C 8:20", days="Sat, Sun"),
    )
    assert len(both.departures("A")) == 2 and [each.days for each in both.departures("B")] == [DAILY]


def test_a_long_run_of_stops_is_told_as_all_stations():
    local = service(1, "A 8:00", "B 8:06 8:07", "C 8:17 8:18", "D 8:24 8:25", "E 8:31")
    assert public(local).departures("A")[0].callings == (Calling("E", seconds("8:31"), all_stations=True),)
    assert [each.place for each in public(local).departures("B")[0].callings] == ["C", "D", "E"]
