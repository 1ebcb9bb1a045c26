import csv
import io
import zipfile
from collections import defaultdict
from datetime import date, datetime

import pytest

from ctc.base.problems import BadInput
from ctc.layout.importers.tables import read_railway
from tests.kit.railways import railway
from tests.kit.shared import EAST, SHARED, needs_shared
from tests.kit.tables import write_railway
from timetable.days import WEEKDAYS, each_day
from timetable.formats.files import day_in_name, examine, write_plan
from timetable.formats.seasons import examine_season
from timetable.periods import plan_on

LINE = railway("A:2 -5- B:2")


def published(plan):
    return {t.number: (t.class_code, t.note, t.visits) for t in plan.trains}


def write_days(folder, days):
    for day in days:
        later = day % 7 in (4, 5)  # 4 July 2026 is a Saturday.
        rows = f"1,A,,8:00\n1,B,8:10,\n2,B,,9:{30 * later:02}\n2,A,9:50,\n"
        (folder / f"202607{day:02}.csv").write_text(f"train,station,arrival,departure\n{rows}")


def test_daily_files_become_one_period_which_goes_through_gtfs_whole(tmp_path):
    write_days(tmp_path, range(1, 15))
    plan = examine_season([tmp_path], LINE).plan()
    assert [(t.number, str(t.days.text)) for t in plan.trains] == [("1", "daily"), ("2", "Mon–Fri"), ("2", "Sat, Sun")]
    write_plan(feed := tmp_path / "feed.zip", plan, LINE)
    again = examine_season([feed], LINE).plan()
    assert again.period == plan.period
    assert all(published(plan_on(again, day)) == published(plan_on(plan, day)) for day in plan.period)
    with pytest.raises(BadInput, match="choose a day with --date"):
        write_plan(tmp_path / "all.csv", plan, LINE)


def test_a_missing_day_is_told_of_and_a_doubled_one_refused(tmp_path):
    write_days(tmp_path, (1, 3))
    assert "no file for 2026-07-02" in examine_season([tmp_path], LINE).warnings[0].cause
    (tmp_path / "2026-07-03.csv").write_bytes((tmp_path / "20260703.csv").read_bytes())
    with pytest.raises(BadInput, match="is for 2026-07-03 too"):
        examine_season([tmp_path], LINE)


@needs_shared
def test_a_week_of_taiwan_railway_is_one_period_and_each_day_comes_back():
    east, week = read_railway(EAST), sorted((SHARED / "observed" / "timetables").iterdir())[:7]
    season = examine_season(week, east)
    plan = season.plan()
    assert len(plan.trains) < 2 * len(season.trains)
    for path, (_, alone) in zip(week, season.kinds, strict=True):
        assert published(plan_on(plan, day_in_name(path))) == published(alone.plan())
    assert published(plan_on(plan, day_in_name(week[3]))) == published(examine(week[3], east).plan())


def trains_by_date(feed):
    """Read with nothing of the product's."""
    with zipfile.ZipFile(feed) as archive:
        weekly, odd, trips = (
            list(csv.DictReader(io.StringIO(archive.read(f"{name}.txt").decode("utf-8-sig"))))
            for name in ("calendar", "calendar_dates", "trips")
        )
    runs, found = defaultdict(set), defaultdict(set)
    for row in weekly:
        span = (datetime.strptime(row[end], "%Y%m%d").date() for end in ("start_date", "end_date"))
        runs[row["service_id"]] = {day for day in each_day(*span) if row[WEEKDAYS[day.weekday()]] == "1"}
    for row in odd:
        dates = runs[row["service_id"]]
        (dates.add if row["exception_type"] == "1" else dates.discard)(date.fromisoformat(row["date"]))
    for trip in trips:
        for day in runs[trip["service_id"]]:
            found[day].add(trip["trip_short_name"])
    return found


@needs_shared
def test_caltrains_calendar_survives_a_round_trip(tmp_path):
    stations = "sj_diridon,San Jose Diridon", "tamien,Tamien", "capitol,Capitol"
    folder = write_railway(
        tmp_path / "peninsula",
        stations="code,name,kind,tracks\nSF,San Francisco,station,4\n" + "\n".join(f"{s},station,4" for s in stations),
        sections="from,from_end,to,to_end,km,tracks,max_kmh\nSF,B,sj_diridon,A,75,2,130\n"
        "sj_diridon,B,tamien,A,3,2,130\ntamien,B,capitol,A,6,2,130",
    )
    peninsula, feed = read_railway(folder), SHARED / "feeds" / "caltrain.zip"
    write_plan(tmp_path / "again.zip", examine_season([feed], peninsula).plan(), peninsula)
    assert trains_by_date(tmp_path / "again.zip") == trains_by_date(feed)
