import csv
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from typer import BadParameter
from typer.testing import CliRunner

from ars.statistics.codes import read_codes
from ars.statistics.observed import ObservedDays
from ars.statistics.source import Code
from ctc.base.problems import BadInput
from tests.kit.injected import written_days
from tests.kit.observed import DAY, LINE, TRAINS, archive, log, plain_count, timetables, written
from tests.kit.railways import seconds
from tests.kit.shared import EAST, SHARED, needs_shared
from tests.kit.tables import write_railway
from timetable.formats.tra import format_tra
from ui.charts.drawing import PAPER
from ui.charts.svg import svg_of
from ui.cli.main import application
from ui.graph.observed import traces_of
from ui.reports.export import save_report
from ui.reports.frames import Selection, load
from ui.reports.front import compose
from ui.reports.window import SupervisorWindow
from ui.toolkit.wording import set_language

# Train 1 starts 8 minutes late, and 2 waits at C for it to come off the single line.
MEET = {1: "A 8 8:08, B 8 8:14, h 8 8:19, C 8 8:24", 2: "D 0 8:07, C 7 8:24"}


@pytest.fixture(autouse=True)
def english(qapp):
    set_language("en")
    yield
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    set_language("en")


def source_of(tmp_path, files):
    return ObservedDays(archive(tmp_path, files, *(name[:8] for name in files)), tmp_path / "notes.jsonl")


def reported(tmp_path, files, codes=None, **options):
    source = source_of(tmp_path, files)
    return compose(load(source, source.days(), codes), Selection(), (60, 300), PAPER, **options)


def table(report, name):
    found = next(each for each in report.tables if each.name == name)
    return [dict(zip((column.title for column in found.columns), row, strict=True)) for row in found.rows()]


def run(*arguments):
    return CliRunner().invoke(application(arguments[0]), list(map(str, arguments)), standalone_mode=False)


def test_a_stop_or_a_train_with_no_sample_is_neither_on_time_nor_cancelled(tmp_path):
    report = reported(tmp_path, {"20260701.json": log({1: "A 0 8:00, B 9 8:15, h 0 8:16"})})
    [day] = table(report, "days")
    assert (day["Arrivals"], day["Within 5 min"], day["Stops timed"]) == (2, 0.5, pytest.approx(2 / 9))
    unseen = [row for row in table(report, "runs") if row["Outcome"] == "Not in the records"]
    assert [(row["Final lateness (min)"], row["Primary (min)"]) for row in unseen] == [(None, None)] * 2
    assert not {"No train was cancelled", "No equipment failed"} & set(" ".join(report.story).split(". "))
    assert table(report, "samples") == [{"What became of them": "Used", "Samples": 3, "Share": 1}]


def test_lateness_at_the_destination_is_estimated_only_from_close_to_it(tmp_path):
    text = "train,station,minutes late\n1,C,6\n2,C,0\n9,C,9\n9,D,4\n"
    report = reported(tmp_path, {"20260701.csv": text}, target=0.9)
    [day] = table(report, "destinations")
    assert [day[title] for title in ("Timetabled trains", "Counted", "Of those, estimated")] == [3, 2, 1]
    assert (day["Within 5 min"], day["Above the target"]) == (0.5, pytest.approx(-0.4))
    assert report.story[0].endswith("The target of 90.0% was missed.")


def test_a_wait_for_a_late_train_on_a_single_line_is_inferred_and_marked_so(tmp_path):
    report = reported(tmp_path, {"20260701.json": log(MEET)})
    assert [row["Cause"] for row in table(report, "changes")] == ["Late start (inferred)", "Waited for 1 (inferred)"]
    [incident] = table(report, "incidents")
    assert (incident["Incident"], incident["Their loss (min)"]) == ("Late start of 1 at A (inferred)", 420)
    ElementTree.fromstring(svg_of(report.charts[-1][0]))
    for suffix in (".pdf", ".html", ".xlsx", ".csv"):
        save_report(report, tmp_path / f"report{suffix}")
    assert "Waited for 1 (inferred)" in (tmp_path / "report.html").read_text("utf-8")


def test_a_train_that_is_slightly_late_is_not_blamed_for_a_long_stand(tmp_path):
    report = reported(tmp_path, {"20260701.json": log({1: "C 2 8:18", 2: "D 0 8:07, C 40 8:57"})})
    assert table(report, "changes")[-1]["Cause"] == "Lost on the way (inferred)"


def test_whole_minutes_that_flicker_are_not_losses_and_the_account_still_adds_up(tmp_path):
    report = reported(tmp_path, {"20260701.json": log({1: "A 2 8:02, B 3 8:09, h 2 8:13, C 3 8:19"})})
    account = table(report, "runs")[0]
    assert [account[f"{title} (min)"] for title in ("Primary", "Regained", "Final lateness")] == [180, 0, 180]


def test_a_leg_that_loses_time_day_after_day_is_too_tight_and_one_that_gives_it_back_is_slack(tmp_path):
    text = log({1: "A 0 8:00, B 6 8:12, h 6 8:17, C 3 8:19"})
    report = reported(tmp_path, {f"2026070{day}.json": text for day in range(1, 6)})
    assert [(row["From stop to stop"], row["Mean loss (min)"]) for row in table(report, "tight")] == [("A → B", 360)]
    assert [(row["Train"], row["Timetabled (min)"]) for row in table(report, "tight-trains")] == [("1", 360)]
    assert [(row["From stop to stop"], row["Mean regained (min)"]) for row in table(report, "slack")] == [
        ("h → C", 180)
    ]
    assert [(row["Train"], row["Days late"]) for row in table(report, "often-late")] == [("1", 5)]


def test_a_cause_that_the_railway_recorded_is_not_called_inferred(tmp_path):
    (codes := tmp_path / "codes.csv").write_text("code,name,group\nM3,Door fault,Rolling stock\n")
    text = "train,station,delay,cause\n1,A,0,\n1,B,7,M3\n1,C,7,M3\n9,A,3,X9\n2,,cancelled,\n"
    report = reported(tmp_path, {"20260701.csv": text}, read_codes(codes))
    assert [(row["Cause code"], row["Lost (min)"]) for row in table(report, "codes")] == [
        ("M3 Door fault", 420),
        ("X9", 180),
    ]
    assert table(report, "incidents")[0]["Incident"] == "Slow run of 1 after A"
    assert [(row["Train"], row["Outcome"]) for row in table(report, "cancellations")] == [("2", "Wholly cancelled")]


def test_a_faulty_table_of_cause_codes_is_refused(tmp_path):
    (path := tmp_path / "codes.csv").write_text("code,name,group\nM3,Door,crew\nM3,Brake,\nS1,Lamp,lamps\n")
    with pytest.raises(BadInput, match=r"(?s)row 3, column code: .* twice.*row 4, column group: 'lamps' is not one of"):
        read_codes(path)


def test_a_supervisor_gives_an_observed_incident_the_railways_own_code(qtbot, tmp_path):
    (codes := tmp_path / "codes.csv").write_text("code,name,group\nM3,Door fault,rolling_stock\n")
    files = {"20260701.json": log({1: "A 0 8:00, C 0 8:16"}), "20260702.json": log(MEET)}
    source = source_of(tmp_path, files)
    window = SupervisorWindow(source, lambda: source.days()[1:], [300], "Lin", codes=read_codes(codes), previous=True)
    qtbot.addWidget(window)
    window.show()
    assert not window.drill.replay_button.isVisible()
    window.drill.code.setCurrentText("M3 Door fault")
    window.drill.note.setText("Car 4")
    window.drill.save_button.click()
    window.comparison.percent.setValue(95)
    window.refresh()
    assert (window.drill.code.currentText(), window.drill.note.text()) == ("M3 Door fault", "Car 4")
    assert window.report.story[0].endswith("The target of 95.0% was missed. Compared with 2026-07-01: 100%.")
    for page in range(window.pages.count()):
        window.pages.setCurrentRow(page)
    again = source_of(tmp_path, files)
    notes = [[(note.code, note.text) for note in again.notes(day)] for day in again.days()]
    assert notes == [[], [(Code.ROLLING_STOCK, "[M3] Car 4")]]


def test_a_log_that_has_grown_is_read_again(tmp_path):
    source = source_of(tmp_path, {"20260701.json": log({1: "A 0 8:00"})})
    assert source.record(source.days()[0]).tally.used == 1
    written(tmp_path, {"20260701.json": log(MEET)})
    assert source.record(source.days()[0]).tally.used == 6


def test_the_graph_shows_a_train_standing_where_it_grew_later_from_sample_to_sample(tmp_path):
    day = archive(tmp_path, {"20260701.json": log({1: "A 0 8:00, B 1 8:07, B 6 8:12, B 20 8:26"})}).day(DAY)
    [trace] = traces_of(day.trains[0], 0)
    assert trace.visits[1][:3] == ("B", seconds("8:06"), seconds("8:26"))


def test_the_chinese_report_of_observed_running_has_no_english_heading(tmp_path):
    set_language("zh_TW")
    source = source_of(tmp_path, {"20260701.json": log(MEET)})
    frames = load(source, source.days())
    report = compose(frames, Selection(), (300,), PAPER, 0.9, frames)
    words = [*report.story, *(text for pair in report.definitions for text in pair)]
    words += [text for t in report.tables for text in (t.title, t.definition, *(c.title for c in t.columns))]
    assert [text for text in words if text.isascii()] == []


def test_the_graph_draws_a_train_only_between_the_places_where_it_was_timed(tmp_path):
    day = archive(tmp_path, {"20260701.json": log({1: "B 2 8:08, C 12 8:28", 2: "C 0 8:17"})}).day(DAY)
    [trace] = (trace for each in day.trains for trace in traces_of(each, 0))
    leaving = [(visit.place, visit.departure_s, visit.stops) for visit in trace.visits]
    assert leaving == [("B", seconds("8:08"), True), ("h", seconds("8:18"), False), ("C", seconds("8:28"), True)]


@pytest.fixture
def given(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written(tmp_path, {f"2026070{day}.json": log({1: f"A 0 8:00, C {2 * day} 8:2{day}"}) for day in range(1, 5)})
    timetables(tmp_path, *(f"2026070{day}" for day in range(1, 5)))
    written_days(tmp_path, 1)
    stations = "code,name,kind,tracks\nA,A,station,2\nB,B,station,2\nh,h,halt,1\nC,C,station,2\nD,D,station,2\n"
    sections = "".join(f"{s.start},B,{s.finish},A,{s.km},{s.tracks},100,Main\n" for s in LINE.sections)
    header = "from,from_end,to,to_end,km,tracks,max_kmh,line\n"
    write_railway(tmp_path / "line", stations=stations, sections=header + sections)
    return "--observed", "records", "--railway", "line", "--timetables", "timetables"


@pytest.mark.parametrize(
    ("options", "sides"),
    [
        (
            "--from 2026-07-03 --previous",
            {"2026-07-03 – 2026-07-04": 0, "2026-07-01 – 2026-07-02": 1, "Difference": -1},
        ),
        (
            "--to 2026-07-01 --beside day1",
            {"Observed 2026-07-01": 1, "Centre's record 2026-07-01": 0.75, "Difference": 0.25},
        ),
    ],
)
def test_another_period_or_run_is_shown_beside_this_one(given, tmp_path, options, sides):
    done = run("report", *given, *options.split(), "--table", "comparison", "--out", "r.csv")
    assert done.exception is None
    assert "Observed samples used: " in done.stderr
    with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
        assert {row["Period or run"]: float(row["At destination"]) for row in csv.DictReader(file)} == sides


def test_the_graph_of_an_observed_day_has_its_plan_and_its_running(given, tmp_path):
    done = run("graph", *given, "--date", "2026-07-02", "--out", "g.svg")
    assert done.exception is None
    assert all(words in (tmp_path / "g.svg").read_text("utf-8") for words in ("2026-07-02", "Actual", "Plan"))


def test_another_plan_is_drawn_under_this_one(given, tmp_path):
    for name, trains in (("this.json", TRAINS[:1]), ("other.json", TRAINS[:2])):
        (tmp_path / name).write_text(format_tra(trains))
    done = run("graph", "--railway", "line", "--timetable", "this.json", "--beside", "other.json", "--out", "g.svg")
    assert "2 trains" in done.stdout and "Compared with" in (tmp_path / "g.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("report --observed records --out r.csv", "needs --railway and --timetables"),
        ("report day1 --railway line --out r.csv", "goes with --observed"),
        ("report GIVEN day1 --out r.csv", "or else --observed"),
        ("report GIVEN --previous --out r.csv", "no day of the period before 2026-07-01"),
        ("report GIVEN --table routes --out r.csv", "observed running has no routes"),
        ("report GIVEN --table comparison --out r.csv", "needs --previous or --beside"),
        ("report GIVEN --target 0.95 --out r.csv", "such as 95"),
        ("report GIVEN --timezone Mars --out r.csv", "'Mars' is not a time zone"),
        ("graph GIVEN --out r.svg", "from 2026-07-01 to 2026-07-04"),
        (
            "graph --railway line --observed records/20260702.json --timetable timetables/20260701.json.gz --out r.svg",
            "no timetable of 2026-07-02",
        ),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(given, tmp_path, arguments, cause):
    done = run(*arguments.replace("GIVEN", " ".join(given)).split())
    assert isinstance(done.exception, BadInput | BadParameter)
    assert cause in str(done.exception)
    assert not list(tmp_path.glob("r.*"))


@needs_shared
def test_a_report_of_two_bad_real_days_agrees_with_a_plain_count(tmp_path):
    observed = SHARED / "observed"
    options = "--from", "2026-06-20", "--to", "2026-06-21", "--table", "days", "--out", tmp_path / "days.csv"
    run("report", "--railway", EAST, "--observed", observed / "logs", "--timetables", observed / "timetables", *options)
    with (tmp_path / "days.csv").open(encoding="utf-8-sig") as file:
        days = list(csv.DictReader(file))
    for row, day in zip(days, ("20260620", "20260621"), strict=True):
        plain = plain_count(EAST, observed, day)
        assert int(row["Arrivals"]) == pytest.approx(plain.total(), abs=2)
        on_time = sum(count for minutes, count in plain.items() if minutes <= 5)
        assert float(row["Within 5 min"]) == pytest.approx(on_time / plain.total(), abs=0.002)
