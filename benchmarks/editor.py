"""Measures the editor on a whole day: opening it, rechecking conflicts after an edit, and panning the graph.

The plan is put in a database first, with its meets worked out, as `meetpass timetable import` would leave it.
The window is 1920 by 1080, and is drawn off screen by the processor unless QT_QPA_PLATFORM says otherwise.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from random import Random
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

from PySide6.QtWidgets import QApplication

from ars.studies.meets import work_out
from ctc.base.garbage_collection import collect_seldom
from ctc.base.text import say
from ctc.layout.load import load_layout
from timetable import edits
from timetable.formats.files import examine
from timetable.store import PlanStore
from ui.cli.inputs import find_railway
from ui.editor.app import Opening, application, open_window, settle

ROOT = Path(__file__).resolve().parents[1]
OPENINGS, EDITS, FRAMES, PAN_PX = 3, 60, 150, 24

# The real command, ended as soon as its event loop has painted the window.
OPEN_AND_LEAVE = """
import os, sys
from PySide6.QtWidgets import QApplication
def leave(*_):
    QApplication.processEvents()
    os._exit(0)
QApplication.exec = leave
import ui.cli.display as display
display.has_display = lambda: True
from ui.cli.main import main
main(sys.argv[1:])
"""


def processor_s():
    return process_time() + os.times().children_user + os.times().children_system


clock_s = processor_s if "--cpu" in sys.argv else perf_counter


def timed(job):
    start_s = clock_s()
    job()
    return clock_s() - start_s


def opening_s(railway, database):
    command = [sys.executable, "-c", OPEN_AND_LEAVE, "editor", "--railway", railway, "--database", database]
    homes = dict.fromkeys(("XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(database.parent))
    command += ["--size", "1920x1080"]
    return timed(lambda: subprocess.run(command, env=os.environ | homes, capture_output=True, check=True))


def edit_times_s(window):
    """For each move of a train: until the conflicts are listed, and until the window has been painted as well."""
    draft, dice, found = window.draft, Random(1), []
    for train in dice.sample(draft.plan.trains, min(EDITS, len(draft.plan.trains))):
        draft.choose([train.id])
        QApplication.processEvents()
        moved = edits.move(draft.plan, [train.id], dice.randrange(1, 20) * 30)
        checked_s = timed(lambda moved=moved: draft.put(say("move trains"), moved))
        found.append((checked_s, checked_s + timed(QApplication.processEvents)))
    return zip(*found, strict=True)


def frame_times_s(view, hours):
    """A pan over paper that has not been drawn before, for as far as the day goes."""
    view.show_times(5 * 3600, (5 + hours) * 3600)
    QApplication.processEvents()
    bar = view.horizontalScrollBar()

    def step():
        bar.setValue(bar.value() + PAN_PX)
        QApplication.processEvents()

    return [timed(step) for _ in range(min(FRAMES, (bar.maximum() - bar.value()) // PAN_PX))]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--railway", default="taiwan")
    parser.add_argument("--timetable", type=Path, default=ROOT.parent / "shared" / "timetables" / "20260701.json")
    parser.add_argument("--database", type=Path, help="keep the prepared plan here, and use it again if it is there")
    parser.add_argument("--cpu", action="store_true", help="count processor time, as on a busy machine")
    options = parser.parse_args()
    collect_seldom()  # As the command does.
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    layout = load_layout(find_railway(Path(options.railway)))
    with TemporaryDirectory() as folder, PlanStore(database := options.database or Path(folder) / "plans.db") as store:
        if not store.versions("monday"):
            store.save("monday", work_out(examine(options.timetable, layout.railway).plan(), layout), 0)
        openings = [opening_s(options.railway, database) for _ in range(OPENINGS)]
        application()
        window = open_window(Opening(layout, store, "monday"), None, None, (1920, 1080))
        listed_s = timed(lambda: settle(window))
        view = window.graph.view
        view.set_axis(max(window.graph.axes, key=lambda axis: _passages(window.draft.plan, axis)))
        print(f"{len(window.draft.plan.trains)} trains, on the graph of {view.scene.axis.title}")
        print(f"open, from a new process   median {median(openings):.2f} s, worst {max(openings):.2f} s (target 2 s)")
        print(f"first list of conflicts    within {listed_s:.2f} s more, while the window can be used")
        checked, painted = edit_times_s(window)
        for name, times_s, target in (
            ("conflicts rechecked", checked, " (target 100 ms)"),
            ("and painted", painted, ""),
        ):
            print(f"{name:<26} median {median(times_s) * 1000:.0f} ms, worst {max(times_s) * 1000:.0f} ms{target}")
        window.draft.open("monday")
        settle(window)
        for hours in (2, 6, 12):
            frames = frame_times_s(view, hours)
            rate, slow_ms = len(frames) / sum(frames), quantiles(frames, n=20)[-1] * 1000
            figures = (
                f"{rate:.0f} frames a second (target 30); 95% in {slow_ms:.0f} ms, worst {max(frames) * 1000:.0f} ms"
            )
            print(f"{f'pan, {hours} hours in view':<26} {figures}")


def _passages(plan, axis):
    places = set(axis.places)
    return sum(visit.place in places for train in plan.trains for visit in train.visits)


if __name__ == "__main__":
    main()
