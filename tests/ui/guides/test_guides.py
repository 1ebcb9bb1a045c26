"""The guides use the windows' own words. They write a label in bold, and a command as **Menu > Entry** (keys)."""

import re

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from ars.statistics.folder import Folders
from tests.kit.console import LINE, Seat
from tests.kit.injected import written_days
from tests.kit.shared import ROOT
from timetable.store import PlanStore
from ui.editor.window import EditorWindow
from ui.language.words import tr
from ui.reports.window import SupervisorWindow
from ui.toolkit.wording import set_language


@pytest.fixture(autouse=True)
def english(qapp):
    set_language("en")
    yield
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    set_language("en")


def named_in(guide):
    text = " ".join((ROOT / "docs" / "guide" / f"{guide}.md").read_text(encoding="utf-8").split())
    found = re.findall(r"\*\*(.+?)\*\*(?: \((.+?)\))?", text)
    return [(label, keys) for label, keys in found if not label.endswith(".")]  # A bold sentence is a warning.


def check_menus(guide, window):
    keys_of = {
        f"{title.text()} > {entry.text()}".replace("&", ""): entry.shortcuts()
        for title in window.menuBar().actions()
        for entry in QMenu.menuInAction(title).actions()
    }
    window.close()
    window.deleteLater()
    commands = [(label, keys) for label, keys in named_in(guide) if " > " in label]
    assert commands
    assert [label for label, _ in commands if label not in keys_of] == []
    assert [label for label, keys in commands if keys and QKeySequence(keys) not in keys_of[label]] == []


def test_the_dispatchers_commands_are_in_the_consoles_menus():
    check_menus("dispatcher", Seat().window)


def test_the_planners_commands_are_in_the_editors_menus(tmp_path):
    with PlanStore(tmp_path / "plans.db") as store:
        window = EditorWindow(LINE, store)
        window.begin("monday")
        check_menus("planner", window)


def test_the_supervisors_commands_are_in_that_windows_menus(tmp_path):
    source = Folders(written_days(tmp_path, 1))
    check_menus("supervisor", SupervisorWindow(source, source.days, [60, 300], "Lin"))


@pytest.mark.parametrize("guide", ["dispatcher", "planner", "supervisor", "administrator"])
def test_every_other_label_is_one_that_a_screen_shows(guide):
    """Whatever a screen shows has a translation."""
    set_language("zh_TW")
    labels = [label for label, _ in named_in(guide) if " > " not in label]
    assert labels
    assert [label for label in labels if tr(label) == label] == []
