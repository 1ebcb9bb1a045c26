import csv
import dataclasses
import re
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from msgspec.structs import replace
from python_calamine import CalamineWorkbook

from ars.statistics.folder import Folders
from ars.statistics.record import Outcome, Stop
from ars.statistics.source import Code, Note
from ctc.base.text import Name
from tests.kit.injected import small_day, written_days
from ui.charts.drawing import PAPER
from ui.charts.svg import svg_of
from ui.cli.commands.report import TableName
from ui.reports import pdf, sheets
from ui.reports.content import Unit
from ui.reports.export import save_report
from ui.reports.frames import Selection, load
from ui.reports.front import compose
from ui.toolkit.wording import set_language

SCRIPT, FORMULA = "<script>alert(1)</script>{x}", '=HYPERLINK("x")'


@pytest.fixture(autouse=True)
def english(qapp):
    set_language("en")
    yield
    set_language("en")


def composed(folders, thresholds_s=(60, 300), **wanted):
    source = Folders(folders)
    return compose(load(source, source.days()), Selection(**wanted), thresholds_s, PAPER)


def table(report, name):
    found = next(each for each in report.tables if each.name == name)
    return [dict(zip((column.title for column in found.columns), row, strict=True)) for row in found.rows()]


def headlines(report):
    return {each.label: each.value for each in report.headlines}


def test_the_first_page_says_what_the_late_start_cost_other_trains(tmp_path):
    report = composed(written_days(tmp_path, 1))
    others_s = sum(c.seconds for t in small_day().trains[1:3] for c in t.changes if c.roots)
    assert f"Late start of 1 at A (7 min) cost 2 other trains {round(others_s / 60)} min." in report.story
    assert "Trains cancelled: 1 wholly and 0 in part. Equipment faults: 1." in report.story
    assert [each.name for each in report.tables] == [
        name for name in TableName if name not in ("comparison", "samples")
    ]


def test_punctuality_counts_arrivals_up_to_and_including_the_threshold(tmp_path):
    stops = Stop("A", 0, 0, None, 500), Stop("B", 100, 100, 160, 160), Stop("h", 200, 200, 261, 261)
    train = replace(small_day().trains[0], stops=(*stops, Stop("C", 400, 400, 380), Stop("B", 900, 900)), changes=())
    report = composed(written_days(tmp_path, 1, replace(small_day(), trains=(train,))), (0, 60, 120))
    figures = headlines(report)
    assert [figures[f"Within {each} min"] for each in (0, 1, 2)] == [pytest.approx(1 / 3), pytest.approx(2 / 3), 1]
    assert table(report, "days")[0]["Mean late (min)"] == pytest.approx(121 / 3)


def test_every_way_of_dividing_the_days_adds_up_to_the_same_totals(tmp_path):
    report = composed(written_days(tmp_path, 3))
    totals = headlines(report)
    for name in ("days", "lines", "areas", "classes", "hours", "stations", "trains"):
        for title in ("Arrivals", "Primary (min)", "Knock-on (min)", "Regained (min)"):
            assert sum(row[title] for row in table(report, name)) == totals[title] > 0
    lost_s = totals["Primary (min)"] + totals["Knock-on (min)"]
    for name, title in (("incidents", "Cost (min)"), ("causes", "Lost (min)"), ("codes", "Lost (min)")):
        assert sum(row[title] for row in table(report, name)) == lost_s
    assert sum(row["Final lateness (min)"] for row in table(report, "runs")) == lost_s - totals["Regained (min)"]


def test_a_train_counts_at_its_destination_only_if_it_ran_in_full(tmp_path):
    def ended(late_s, outcome):
        stops = Stop("A", 0, 0, None, 0), Stop("B", 100, 100, 900, 900), Stop("C", 2000, 2000, 2000 + late_s)
        return replace(small_day().trains[0], number=f"{late_s}", stops=stops, changes=(), outcome=outcome)

    trains = ended(300, Outcome.FINISHED), ended(301, Outcome.FINISHED), ended(0, Outcome.CUT_SHORT)
    report = composed(written_days(tmp_path, 1, replace(small_day(), trains=trains)))
    assert report.story[0] == "At their destination, 50.0% of trains were at most 5 min late."


def test_one_train_with_one_arrival_is_not_told_of_in_the_plural(tmp_path):
    day = small_day()
    alone = replace(day.trains[0], stops=day.trains[0].stops[:2], changes=())
    report = composed(written_days(tmp_path, 1, replace(day, trains=(alone,))))
    charts = [report.tiles, *(chart for row in report.charts for chart in row)]
    words = "\n".join([*report.story, *map(svg_of, charts)])
    assert "Arrivals: 1," in words and not re.search(r"(?<![\d.,])1 (other )?(train|arrival|day|row|stop)s", words)


def test_the_first_page_counts_an_incidents_trains_one_way_and_has_their_graph(tmp_path):
    report = composed(written_days(tmp_path, 1))
    assert "2 other trains" in svg_of(report.charts[1][0]) and "3 trains" not in svg_of(report.charts[1][0])
    graph = ElementTree.fromstring(svg_of(report.charts[-1][0]))
    lines = graph.findall("{*}g/{*}polyline")
    assert sum(each.get("stroke") == PAPER.primary and not each.get("stroke-opacity") for each in lines) == 3


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
def test_no_page_of_a_pdf_ends_with_a_heading_and_no_table_shows_none_of_its_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "MOST_DETAIL_ROWS", 10)
    report = composed(written_days(tmp_path, 1))
    [classes], stops = (t for t in report.tables if t.name == "classes"), report.tables[-2]
    # The same table again and again, at different lengths, comes to every height on a page.
    tables = [dataclasses.replace(classes, frame=classes.frame.iloc[[0] * (1 + count % 7)]) for count in range(60)]
    save_report(dataclasses.replace(report, tables=[*tables, stops]), path := tmp_path / "report.pdf")
    text = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    assert all("Express" in page.rpartition("By class")[2] for page in text.split("\f") if "By class" in page)
    assert "Rows shown: 0" not in text and "Actual against plan: 14 rows" in text


def test_a_range_shows_the_trains_that_are_late_day_after_day(tmp_path):
    folders = written_days(tmp_path, 3)
    assert {row["Train"]: row["Days late"] for row in table(composed(folders), "often-late")}["1"] == 3
    assert table(composed(folders, (1800,)), "often-late") == []
    assert table(composed(folders, day=(1,)), "often-late") == []


def test_a_fault_has_its_length_and_its_cost_and_a_cancellation_its_stops(tmp_path):
    report = composed(written_days(tmp_path, 1))
    [fault], [cancelled] = table(report, "faults"), table(report, "cancellations")
    assert (fault["Lasted (min)"], fault["Trains delayed"]) == (720, 1)
    assert fault["Cost (min)"] == 420
    assert (cancelled["Train"], cancelled["Stops not served"]) == ("7", 2)


def test_filters_narrow_every_table(tmp_path):
    report = composed(written_days(tmp_path, 2), train_class=("Express",), station=("A", "B"), day=(1,))
    assert [(row["Train"], row["Station"]) for row in table(report, "stops")] == [("2", "B"), ("2", "A")]
    assert [row["Incident"] for row in table(report, "incidents")] == ["Late start of 1 at A"]
    assert report.subtitle == "Test railway  ·  2026-07-02  ·  Express  ·  A, B"


@pytest.mark.parametrize("train", ["1", "2"])
def test_a_filter_does_not_change_what_an_incident_is_said_to_have_done(tmp_path, train):
    folders = written_days(tmp_path, 1)
    [whole] = (line for line in composed(folders).story if line.startswith("Late start of 1"))
    report = composed(folders, train=(train,))
    assert whole in report.story
    assert "2 trains" not in svg_of(report.charts[1][0])


@pytest.mark.parametrize("count", [0, 1])
def test_a_day_on_which_nothing_has_run_still_has_a_report(tmp_path, count):
    due = replace(small_day().trains[-1], outcome=Outcome.DUE, missed=0)
    empty = replace(small_day(), trains=(due,) * count, incidents=(), faults=(), routes=())
    report = composed(written_days(tmp_path, 1, empty))
    assert report.story[0] == "No arrival was recorded."
    for suffix in (".pdf", ".html", ".xlsx", ".csv"):
        save_report(report, path := tmp_path / f"report{suffix}")
        assert path.stat().st_size > 1000


@pytest.fixture(scope="module")
def hostile(tmp_path_factory, qapp):
    set_language("en")
    tmp_path = tmp_path_factory.mktemp("hostile")
    record = small_day()
    stations = tuple(replace(each, name=Name(f"{SCRIPT}\x07", ""), line=FORMULA) for each in record.stations)
    folders = written_days(tmp_path, 1, replace(record, railway=SCRIPT, stations=stations))
    source = Folders(folders)
    for incident, text in zip(record.incidents, (FORMULA, SCRIPT), strict=True):
        source.add_note(source.days()[0], Note(incident.key, Code.CREW, "to be corrected", "Lin", ""))
        source.add_note(source.days()[0], Note(incident.key, Code.OTHER, text, "Lin", ""))
    return composed(folders)


def test_names_and_notes_stay_text_in_a_page_that_needs_no_other_file(hostile, tmp_path):
    tags, words, links = set(), [], []
    parser = HTMLParser()
    parser.handle_data = words.append
    parser.handle_starttag = lambda tag, given: (
        tags.add(tag),
        links.extend(v for k, v in given if k in ("href", "src")),
    )
    save_report(hostile, tmp_path / "report.html")
    parser.feed((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert "svg" in tags and not tags & {"script", "link", "img"}
    assert SCRIPT in words and "to be corrected" not in words
    assert all(link.startswith("#") for link in links)
    for chart in (chart for row in hostile.charts for chart in row):
        ElementTree.fromstring(svg_of(chart))


def test_names_and_notes_stay_text_in_excel_and_figures_are_numbers(hostile, tmp_path):
    save_report(hostile, path := tmp_path / "report.xlsx")
    with ZipFile(path) as book:
        assert not any(b"<f>" in book.read(name) or b"<hyperlink" in book.read(name) for name in book.namelist())
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Costliest incidents").to_python()
    first = dict(zip(rows[sheets.HEADING_ROW], rows[sheets.HEADING_ROW + 1], strict=True))
    assert (first["Supervisor's note"], first["Cause code"], first["Primary (min)"]) == (FORMULA, "Other cause", 7)


def test_names_and_notes_stay_text_in_csv(hostile, tmp_path):
    save_report(hostile, path := tmp_path / "report.csv")
    with path.open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert f"'{FORMULA}" in cells
    assert not any(cell.startswith("=") for cell in cells)


def test_a_table_that_is_cut_says_so_and_can_be_had_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_ROWS", 10)
    monkeypatch.setattr(sheets, "SAMPLE_ROWS", 4)
    report, path = composed(written_days(tmp_path, 1)), tmp_path / "report.csv"
    save_report(report, path)
    assert "Rows shown: 4 of 14. For all of them, write an Excel or CSV file with --table stops." in path.read_text(
        "utf-8"
    )
    save_report(report, path, next(each for each in report.tables if each.name == "stops"))
    assert len(path.read_text("utf-8").splitlines()) == 1 + 14


def test_the_chinese_report_has_no_english_heading(tmp_path):
    set_language("zh_TW")
    report = composed(written_days(tmp_path, 2, replace(small_day(), local_names={"Express": "自強"})))
    assert [next(iter(row.values())) for row in table(report, "classes")] == ["自強", "Local"]
    words = [report.title, *report.story, *(text for pair in report.definitions for text in pair)]
    words += [
        text for each in report.tables for text in (each.title, each.definition, *(c.title for c in each.columns))
    ]
    assert [text for text in words if text.isascii()] == []
    save_report(report, tmp_path / "報表.xlsx")


def test_a_share_short_of_all_is_never_shown_as_100_percent():
    assert [Unit.SHARE.words(share) for share in (0.9999, 1.0)] == ["99.9%", "100%"]
