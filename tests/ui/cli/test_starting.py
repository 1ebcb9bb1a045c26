"""What is on the screen while the centre behind a console starts."""

from contextlib import ExitStack, contextmanager
from threading import Event

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tests.kit.railways import seconds
from tests.kit.tables import entry, write_railway, write_timetable
from ui.cli.inputs import read_inputs
from ui.cli.running import Running
from ui.cli.window import Window
from ui.console.starting import StartingWindow

WINDOW = Window(None, "en", None)


@pytest.fixture
def running(tmp_path, qapp):
    day = write_timetable(tmp_path / "day.json", entry("1", "0900 08:00:00", "7360 08:15:00"))
    return Running(read_inputs(write_railway(tmp_path / "railway"), day), "rules")


def shown():
    return [each for each in QApplication.topLevelWidgets() if isinstance(each, StartingWindow) and each.isVisible()]


def test_start_up_says_what_it_is_doing_until_the_day_has_reached_its_hour(running):
    said, seen = [], Event()

    def look():
        said.extend(window.stage.text() for window in shown())
        seen.set()

    @contextmanager
    def slow():
        assert seen.wait(30)
        with running.simulated(seconds("8:10"), 0) as door:
            yield door

    timer = QTimer(interval=0)
    timer.timeout.connect(look)
    timer.start()
    with ExitStack() as stack:
        WINDOW.start(running, slow(), stack)
        timer.stop()
        doing, share = running.stage()
    assert said[0] == "Planning the day's trains: 1"
    assert (str(doing), share) == ("Running the day up to 08:10: now at 08:10", 1)
    assert not shown()


def test_a_centre_that_cannot_start_says_why_and_leaves_no_window(running):
    @contextmanager
    def refused():
        raise OSError("the port is taken")
        yield

    with ExitStack() as stack, pytest.raises(OSError, match="the port is taken"):
        WINDOW.start(running, refused(), stack)
    assert not shown()
