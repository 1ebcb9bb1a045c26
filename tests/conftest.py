"""Qt tests run off screen. Where Qt cannot load, they are skipped with the reason."""

import os
from pathlib import Path

import pytest

from ctc.base.enum_lookup import look_members_up_directly
from ctc.base.garbage_collection import collect_seldom
from ui.cli.display import OFFSCREEN, qt_obstacle

collect_seldom()  # As the command does.
look_members_up_directly()
os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
NEED_QT = [
    Path(__file__).parent / "ui" / name
    for name in ("console", "editor", "graph", "guides", "language", "layout_editor", "reports", "replay", "remote")
]

try:
    import PySide6.QtWidgets
except ImportError as error:
    NO_QT = qt_obstacle(offscreen=True) or str(error)
else:
    NO_QT = None


class SkippedFolder(pytest.Directory):
    def collect(self):
        pytest.skip(NO_QT)


def pytest_addoption(pluginmanager):
    if NO_QT:
        # pytest-qt imports Qt as it starts, and would take the whole run down.
        pluginmanager.set_blocked("pytest-qt")


def pytest_collect_directory(path, parent):
    return SkippedFolder.from_parent(parent, path=path) if NO_QT and path in NEED_QT else None


@pytest.fixture(autouse=True)
def keys_released():
    """Qt remembers the last Shift or Ctrl that a test pressed, and a later test's selections would then extend."""
    yield
    if not NO_QT and PySide6.QtWidgets.QApplication.instance():
        from PySide6.QtCore import Qt
        from PySide6.QtTest import QTest

        if PySide6.QtWidgets.QApplication.keyboardModifiers():
            QTest.keyClick(PySide6.QtWidgets.QWidget(), Qt.Key.Key_F24)
