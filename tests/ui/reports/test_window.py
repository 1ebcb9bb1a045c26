import sys

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtWidgets import QMessageBox

from ars.statistics.folder import NOTES_FILE, Folders
from ars.statistics.source import Code
from ctc.base.text import clock
from tests.kit.injected import written_days
from ui.reports import window as supervisor
from ui.reports.views import ChartView, TableView
from ui.toolkit.wording import set_language


@pytest.fixture
def window(qtbot, tmp_path):
    set_language("en")
    source = Folders(written_days(tmp_path, 2))
    opened = supervisor.SupervisorWindow(source, source.days, [60, 300], "Lin")
    qtbot.addWidget(opened)
    opened.resize(1600, 1000)
    opened.show()
    yield opened
    # A closed window that is not yet deleted would work its report out again at each change of language.
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    set_language("en")


def click(qtbot, window, words):
    view, spot = next((v, s) for v in window.page.findChildren(ChartView) for s in v.chart.spots if words in s.tip)
    qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=view.area(spot).center().toPoint())


def open_page(window, title):
    window.pages.setCurrentItem(window.pages.findItems(title, Qt.MatchFlag.MatchExactly)[0])
    return window.page.widget().findChild(TableView)


def trains(window):
    return sorted(window.drill.trains.table.frame["train"])


def test_a_click_leads_from_an_incident_to_its_trains_and_on_to_the_replay(qtbot, window, tmp_path, monkeypatch):
    heard = tmp_path / "arguments"
    script = f"import sys, pathlib; pathlib.Path({str(heard)!r}).write_text('|'.join(sys.argv[1:]))"
    monkeypatch.setattr(supervisor, "REPLAY", (sys.executable, "-c", script))
    click(qtbot, window, "07-02 · Late start of 1")
    assert trains(window) == ["1", "2", "3"]
    window.drill.trains.selectRow(list(window.drill.trains.table.frame["train"]).index("2"))
    wait = window.drill.changes.row
    assert wait.cause.other == "1"
    window.drill.replay_button.click()
    qtbot.waitUntil(lambda: heard.exists() and bool(heard.read_text()), timeout=60_000)
    assert heard.read_text().split("|")[:4] == [str(tmp_path / "day2"), "--at", clock(wait.time_s - 60), "--train=2"]


def test_the_worst_lateness_is_in_view_on_a_laptop(qtbot, window):
    window.resize(1366, 768)
    window.pages.setCurrentRow([table.name for table in window.report.tables].index("trains") + 1)
    qtbot.wait(50)
    for view in (window.drill.trains, window.page.findChild(TableView)):
        worst = [column.title for column in view.table.columns].index("Worst (min)")
        assert view.columnViewportPosition(worst) + view.columnWidth(worst) <= view.viewport().width()


def test_the_chosen_row_stays_in_view_when_a_table_gets_its_height(qtbot, window):
    qtbot.addWidget(view := TableView())
    view.show_table(next(table for table in window.report.tables if table.name == "stops"))
    view.resize(400, 900)
    view.show()
    view.selectRow(12)
    view.resize(400, 150)
    qtbot.waitUntil(lambda: view.viewport().rect().contains(view.visualRect(view.model().index(12, 0))), timeout=2000)


def test_a_cause_is_added_and_corrected_and_goes_into_the_report(qtbot, window, tmp_path):
    click(qtbot, window, "07-01 · Late start of 1")
    for code, text in ((Code.CREW, "Driver late"), (Code.ROLLING_STOCK, "<b>Door</b> fault")):
        window.drill.code.setCurrentIndex(list(Code).index(code))
        window.drill.note.setText(text)
        window.drill.save_button.click()
    source = Folders([tmp_path])
    notes = [(note.code, note.author) for note in source.notes(source.days()[0])]
    assert notes == [(Code.CREW, "Lin"), (Code.ROLLING_STOCK, "Lin")]
    window.refresh()
    assert window.report.story[2].endswith("[Rolling stock: <b>Door</b> fault]")
    window.export(tmp_path / "report.html")
    assert "&lt;b&gt;Door" in (tmp_path / "report.html").read_text("utf-8")


def test_a_note_that_cannot_be_stored_is_not_lost_or_shown_as_saved(window, tmp_path):
    for folder in tmp_path.iterdir():
        (folder / NOTES_FILE).mkdir()
    window.drill.note.setText("Door fault")
    window.drill.save_button.click()
    assert NOTES_FILE in window.findChild(QMessageBox).text()
    assert window.drill.note.text() == "Door fault"
    assert "Door fault" not in " ".join(window.report.story)


def test_a_sorted_table_still_leads_to_the_right_trains(window):
    view = open_page(window, "By class")
    view.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    view.selectRow(1)
    assert trains(window) == ["2", "2"]


def test_filters_outlast_a_refresh_and_a_change_of_language(window):
    window.filters.first.setCurrentIndex(1)
    window.filters.boxes["train"].setCurrentText("5")
    window.refresh()
    set_language("zh_TW")
    assert trains(window) == ["5"]
    assert window.pages.item(0).text() == "摘要"


def test_every_page_opens_and_its_rows_lead_somewhere_or_sort(window):
    for table in window.report.tables:
        if view := open_page(window, table.title):
            view.sortByColumn(len(table.columns) - 1, Qt.SortOrder.AscendingOrder)
            view.selectRow(0)
            assert trains(window), table.name
    window.filters.boxes["station"].setCurrentText("h")
    window.filters.boxes["train"].setCurrentText("5")
    assert trains(window) == []
