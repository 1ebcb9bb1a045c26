"""Takes the pictures of docs/guide/console.md again, by working the real console through the demo's incident.

python -m docs.pictures.take_console [--into DIR]
"""

import argparse
import os
from collections import Counter
from pathlib import Path

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from ars.desk.commands import HoldTrain, Inject, SetPace
from ars.desk.what_if import WhatIf
from tests.kit.console import Seat
from ui.cli.display import OFFSCREEN
from ui.cli.inputs import read_inputs
from ui.cli.shipped import DEMO_RAILWAY, DEMO_SCENARIO, DEMO_TIMETABLE
from ui.console.app import application, settle
from ui.console.panel.legend import Legend
from ui.toolkit.wording import set_language


def save(widget: QWidget, path: Path) -> None:
    """In 256 colours, for a small file: the commonest, and then the commonest of each hue that is still missing."""
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    ranked = [colour for colour, _ in Counter(memoryview(image.constBits()).cast("I")).most_common()]
    hues: dict[int, int] = {}
    for colour in ranked:
        hues.setdefault(colour & 0xE0E0E0, colour)
    colours = list(dict.fromkeys([*ranked[:80], *hues.values(), *ranked]))[:256]
    image.convertToFormat(QImage.Format.Format_Indexed8, colours).save(str(path), "PNG", 0)
    print(f"{path}  {path.stat().st_size // 1000} kB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--into", type=Path, default=Path(__file__).parent, metavar="DIR")
    folder = parser.parse_args().into
    os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
    application()
    set_language("en")
    inputs = read_inputs(DEMO_RAILWAY, DEMO_TIMETABLE, scenario=DEMO_SCENARIO)
    (incident,) = inputs.incidents
    station = inputs.layout.place_of[incident.target]
    seat = Seat(incident.start_s, inputs.layout, inputs.trains, size=(1920, 1080))
    window = seat.window
    for command in (Inject(incident), SetPace(1)):
        seat.door.send(command)

    def take(name: str, widget: QWidget = window) -> None:
        seat.run(1)
        for _ in range(3):
            settle(window)
        save(widget, folder / f"{name}.png")

    seat.run(420)
    held = next(alarm.subject for alarm in seat.state.alarms.values() if alarm.subject in seat.state.trains)
    seat.find(held)
    take("console")

    network = window.docks["map"]
    network.setFloating(True)
    network.resize(1000, 170)
    take("console-map", network.content)
    window.activateWindow()

    until_s = int(incident.start_s) + 2400
    window.desk.what_if(WhatIf(HoldTrain(held, station, until_s)), lambda _: None)
    take("what-if")
    window.advising.trial.discard.trigger()

    window.resize(1366, 768)
    window.reset_arrangement()
    seat.find(held)
    seat.keys("F2")
    arrivals = (route for route in inputs.layout.routes.values() if route.onto in inputs.layout.tracks)
    route = next(route for route in arrivals if incident.target in dict(route.points))
    seat.click(route.entrance, route.onto, route.onto)
    take("console-refusal", window.centralWidget())

    seat.keys("Esc")
    set_language("zh_TW")
    seat.click(station)
    seat.keys("F3")
    seat.screen("instructor")
    window.docks["decisions"].bring_forward()
    take("console-chinese")

    set_language("en")
    legend = Legend()
    legend.resize(1200, 100)
    legend.show()
    settle(window)
    legend.resize(1200, legend.layout().heightForWidth(1200))
    take("console-legend", legend)
    window.close()


if __name__ == "__main__":
    main()
