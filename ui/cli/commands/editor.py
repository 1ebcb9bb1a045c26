"""`meetpass editor`"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import date, timedelta
from pathlib import Path
from typing import Annotated

import typer

from ui.cli.commands.timetable import DatabaseOption, DateOption
from ui.cli.connect import ConnectOption, UserOption, check_alone, logged_in
from ui.cli.display import qt_obstacle
from ui.cli.messages import MOST_WARNINGS, fail, tell_warnings
from ui.cli.options import (
    LanguageOption,
    ModelOption,
    OptionalRailway,
    RoutesOption,
    ScreenshotOption,
    SizeOption,
    WorkingsOption,
    parse_size,
)
from ui.cli.shipped import DEMO_RAILWAY, DEMO_TIMETABLE

FileOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A TRA or TDX file, a .csv or Excel table, or a GTFS feed.")
]
PlanOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="monday to sunday, spare1 to spare9, period1 to period4, a date, today or tomorrow."
    ),
]


def slot_named(name: str) -> str:
    days = {"yesterday": -1, "today": 0, "tomorrow": 1}.get(name.lower())
    return name.lower() if days is None else (date.today() + timedelta(days)).isoformat()


def editor(
    railway: OptionalRailway = None,
    database: DatabaseOption = None,
    plan: PlanOption = None,
    timetable: FileOption = None,
    day: DateOption = None,
    routes: RoutesOption = None,
    workings: WorkingsOption = None,
    model: ModelOption = None,
    connect: ConnectOption = None,
    user: UserOption = None,
    screenshot: ScreenshotOption = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Open the timetable editor, on `east` unless another railway, a GTFS feed or a server is given.

    With --timetable, that file's trains are put in the plan, but not yet saved.
    """
    check_alone(connect, user, screenshot, railway=railway, database=database)
    if (workings or routes) and not timetable:
        raise typer.BadParameter("it needs a --timetable", param_hint="--workings" if workings else "--route")
    # Qt is tried in another process, while this one loads everything else.
    trial = ThreadPoolExecutor().submit(qt_obstacle, offscreen=screenshot is not None)
    from ctc.base.files import refuse
    from ctc.base.output import check_writable, staged
    from timetable.document import Refused
    from timetable.formats.files import examine, is_feed
    from timetable.formats.workings import read_workings
    from timetable.store import PlanStore
    from ui.cli.inputs import find_railway, layout_of
    from ui.cli.models import with_model

    window_size, imported = parse_size(size), None
    folder = None if timetable and not railway and is_feed(timetable) else find_railway(railway or DEMO_RAILWAY)
    if screenshot:
        if screenshot.suffix.lower() != ".png":
            raise typer.BadParameter("its name must end in .png", param_hint="--screenshot")
        check_writable(screenshot.parent, [screenshot.name])

    def check_qt() -> None:
        if obstacle := trial.result():
            fail(f"{obstacle}\n`meetpass graph` and `meetpass timetable` need no window.")

    with ExitStack() as stack:
        store: PlanStore | None = None
        if connect:
            from ui.remote.plans import RemotePlans

            check_qt()
            connection = stack.enter_context(logged_in(connect, user, language))
            layout, store = connection.layout(), RemotePlans(connection)
        else:
            layout = layout_of(folder, timetable, day, routes)
        layout = with_model(layout, model)
        if timetable:
            links = read_workings(workings) if workings else None
            read = examine(timetable, layout.railway, day, workings=links, routes=routes or ())
            imported = read.plan(timetable.stem)
            tell_warnings(read.warnings, MOST_WARNINGS)
        check_qt()

        from ui.editor.app import Opening, photograph_editor, run_editor

        store = store or stack.enter_context(PlanStore(database))
        demo = DEMO_TIMETABLE if folder and folder.resolve() == DEMO_RAILWAY and not connect else None
        opening = Opening(layout, store, plan and slot_named(plan), imported, demo, language, window_size)
        try:
            if screenshot is None:
                run_editor(opening)
                return
            with staged(screenshot.parent) as scratch:
                photograph_editor(opening, scratch / screenshot.name)
        except Refused as refused:
            raise refuse(Path(store.name), str(refused.text)) from None
    typer.echo(f"Saved {screenshot}")
