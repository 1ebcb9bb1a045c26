"""Makes the pictures of the editor and the train graph from the demo day: python docs/pictures/take_editor.py"""

import argparse
import os
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from take_console import save

from ctc.base.text import say
from ctc.layout.load import load_layout
from timetable import edits
from timetable.formats.files import examine
from timetable.store import Holiday, PlanStore
from ui.cli.shipped import DEMO_RAILWAY, DEMO_TIMETABLE
from ui.console.app import application
from ui.editor.app import Opening, open_window, settle
from ui.graph.panel import GraphPanel
from ui.toolkit.wording import set_language

HOUR_S = 3600


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, default=Path(__file__).parent)
    parser.add_argument("--language", default="en")
    options = parser.parse_args()
    os.environ |= {"QT_QPA_PLATFORM": "offscreen", "LOGNAME": "planner"}
    application()
    set_language(options.language)
    layout = load_layout(DEMO_RAILWAY)
    demo = examine(DEMO_TIMETABLE, layout.railway).plan("Summer")
    with TemporaryDirectory() as folder, PlanStore(Path(folder) / "plans.db") as store:
        window = open_window(Opening(layout, store, "monday", demo), None, None, (1600, 900))
        draft = window.draft
        settle(window)
        draft.save("from the demo day")

        graph = GraphPanel(layout.railway)
        graph.resize(1400, 860)
        graph.show()
        graph.view.set_traces(window.graph.view.scene.traces)
        graph.view.show_station(max(layout.railway.places.values(), key=lambda place: place.name == "Yuli").code)
        graph.view.show_times(6.9 * HOUR_S, 12.2 * HOUR_S)
        save(graph.view.viewport(), options.into / "graph.png")

        late = max((t for t in draft.plan.trains if 7 * HOUR_S < t.start_s < 9 * HOUR_S), key=lambda t: len(t.visits))
        draft.edit(say("move trains"), lambda plan: edits.move(plan, [late.id], 420))
        window.graph.view.show_times(7 * HOUR_S, 10 * HOUR_S)
        window.conflicts.next.trigger()
        settle(window)
        save(window, options.into / "editor.png")

        draft.save("a later express")
        window.trial.seeds.setValue(2)
        window.trial.start.trigger()
        window.docks["station"].raise_()
        window.tabs.setCurrentWidget(window.plans)
        store.copy("monday", "tuesday")
        store.set_holiday(Holiday(date(2027, 1, 1), "sunday", "New Year's Day"))
        window.plans.refresh()
        settle(window)
        save(window, options.into / "editor-plans.png")


if __name__ == "__main__":
    main()
