import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from tests.kit.console import Seat
from ui.console.app import application
from ui.toolkit.wording import set_language


@pytest.fixture
def sit(qtbot):
    """Opens the console. Any exception in a slot fails the test."""
    seats = []

    def open_seat(*arguments, **options):
        application()
        set_language("en")
        seats.append(Seat(*arguments, **options))
        return seats[-1]

    yield open_seat
    while popup := QApplication.activePopupWidget():
        popup.close()
    for seat in seats:
        seat.window.close()
        seat.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    set_language("en")


@pytest.fixture
def seat(sit):
    """Before the first train."""
    return sit()
