"""`meetpass supervisor`"""

import getpass
import os
import signal
from contextlib import ExitStack, closing
from typing import Annotated

import typer

from ui.cli.commands.report import (
    DEFAULT_MINUTES,
    BesideOption,
    CodesOption,
    FromOption,
    PreviousOption,
    SourceArgument,
    TargetOption,
    ToOption,
    WithinOption,
)
from ui.cli.connect import ConnectOption, UserOption, check_alone, logged_in
from ui.cli.messages import fail, tell_warnings
from ui.cli.observed import NotesOption, ObservedOption, Observing, TimetablesOption, ZoneOption, tell_samples
from ui.cli.options import LanguageOption, OptionalRailway, ScreenshotOption, SizeOption, parse_size

SIZE = (1600, 1000)


def supervisor(
    source: SourceArgument = None,
    observed: ObservedOption = None,
    railway: OptionalRailway = None,
    timetables: TimetablesOption = None,
    timezone: ZoneOption = None,
    notes: NotesOption = None,
    target: TargetOption = None,
    previous: PreviousOption = False,
    beside: BesideOption = None,
    codes: CodesOption = None,
    connect: ConnectOption = None,
    user: UserOption = None,
    first: FromOption = None,
    last: ToOption = None,
    within: WithinOption = None,
    author: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who signs the notes.", show_default="your login name")
    ] = None,
    screenshot: ScreenshotOption = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Open the supervisor's window: charts, the trains behind them, and the causes of delays."""
    from ars.statistics.codes import read_codes
    from ctc.base.output import staged
    from ui.cli.days import days_between, open_source, other_run, target_share, thresholds_s
    from ui.cli.display import OFFSCREEN
    from ui.cli.window import Window

    limits_s, sides = thresholds_s(within or DEFAULT_MINUTES), parse_size(size)
    observing, share = Observing(observed, railway, timetables, timezone, notes), target_share(target)
    if bool(source) + bool(connect) + observing.wanted() != 1:
        raise typer.BadParameter(
            "give output folders or a database, or else --connect or --observed", param_hint="SOURCE"
        )
    check_alone(connect, user, screenshot, author=author)
    own_codes, other = read_codes(codes) if codes else None, other_run(beside, previous)
    with ExitStack() as stack:
        if not connect:
            opened = stack.enter_context(closing(open_source(source) if source else observing.source()))
            days_between(opened, first, last)
        if obstacle := Window(screenshot, language, sides).obstacle():
            fail(f"{obstacle}\n`meetpass report` writes the same figures to a file.")
        if connect:
            from ui.remote.days import RemoteDays

            connection = stack.enter_context(logged_in(connect, user, language))
            opened, author = stack.enter_context(closing(RemoteDays(connection))), connection.admitted.name
        if screenshot:
            os.environ["QT_QPA_PLATFORM"] = OFFSCREEN

        from PySide6.QtCore import QLocale, qInstallMessageHandler

        from ui.console.app import application
        from ui.reports.window import SupervisorWindow
        from ui.toolkit.wording import set_language

        app = application()
        if screenshot:  # Off screen, Qt remarks on the want of a window manager.
            qInstallMessageHandler(lambda *_: None)
        set_language(language or ("en" if screenshot else QLocale.system().name()))
        window = SupervisorWindow(
            opened,
            lambda: days_between(opened, first, last),
            limits_s,
            author or _login(),
            target=share,
            other=other,
            previous=previous,
            codes=own_codes,
        )
        tell_warnings(opened.problems)
        tell_samples(window.tallies)
        window.resize(*(sides or SIZE))
        window.show()
        if screenshot is None:
            # Every note is on the disk as soon as it is saved, so Ctrl+C can lose nothing.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            app.exec()
            return
        app.processEvents()
        with staged(screenshot.parent) as scratch:
            if not window.grab().save(str(scratch / screenshot.name)):
                fail(f"{screenshot}: the picture cannot be written there.")
        typer.echo(f"Saved {screenshot}")


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return ""
