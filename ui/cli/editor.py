"""`meetpass editor`"""

import os
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from ui.cli.options import LanguageOption, OptionalTimetable, RailwayOption, ScreenshotOption, SizeOption, parse_size
from ui.cli.shipped import DEMO_RAILWAY, DEMO_TIMETABLE
from ui.cli.telling import MOST_WARNINGS, fail, tell_warnings

DatabaseOption = Annotated[
    str | None, typer.Option(metavar="FILE|URL", help="The database of plans.", show_default="in your data folder")
]
PlanOption = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="A plan in the database: monday to sunday, spare1 to spare9, or a date."),
]
DayOption = Annotated[
    datetime | None, typer.Option("--date", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The day of a GTFS feed.")
]


def editor(
    railway: RailwayOption = Path("east"),
    database: DatabaseOption = None,
    plan: PlanOption = None,
    timetable: OptionalTimetable = None,
    day: DayOption = None,
    screenshot: ScreenshotOption = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Open the timetable editor. With --timetable, that file's trains are put in the plan, but not yet saved."""
    from ctc.layout.load import load_layout
    from ctc.tables.files import refuse
    from timetable.document import Refused
    from timetable.formats.files import examine
    from timetable.store import PlanStore
    from ui.cli.display import OFFSCREEN, qt_obstacle
    from ui.cli.inputs import find_railway
    from ui.cli.output import check_writable, staged

    window_size, folder, imported = parse_size(size), find_railway(railway), None
    if screenshot:
        if screenshot.suffix.lower() != ".png":
            raise typer.BadParameter("its name must end in .png", param_hint="--screenshot")
        check_writable(screenshot.parent, [screenshot.name])
    layout = load_layout(folder)
    if timetable:
        read = examine(timetable, layout.railway, day.date() if day else None)
        imported = read.plan(timetable.stem)
        tell_warnings(read.warnings, MOST_WARNINGS)
    if obstacle := qt_obstacle(offscreen=screenshot is not None):
        fail(f"{obstacle}\n`meetpass graph` and `meetpass timetable` need no window.")

    from ui.editor.app import Opening, photograph_editor, run_editor

    with PlanStore(database) as store:
        demo = DEMO_TIMETABLE if folder.resolve() == DEMO_RAILWAY else None
        opening = Opening(layout, store, plan and plan.lower(), imported, demo, language, window_size)
        try:
            if screenshot is None:
                run_editor(opening)
                return
            os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
            with staged(screenshot.parent) as scratch:
                photograph_editor(opening, scratch / screenshot.name)
        except Refused as refused:
            raise refuse(Path(store.name), str(refused.text)) from None
    typer.echo(f"Saved {screenshot}")
