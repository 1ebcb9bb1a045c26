"""`meetpass supervisor`"""

import getpass
import os
import signal
from contextlib import ExitStack, closing
from typing import Annotated

import typer

from ui.cli.connect import ConnectOption, UserOption, check_alone, logged_in
from ui.cli.options import LanguageOption, ScreenshotOption, SizeOption, parse_size
from ui.cli.report import DEFAULT_MINUTES, FromOption, ToOption, WithinOption
from ui.cli.telling import fail, tell_warnings

SIZE = (1600, 1000)


def supervisor(
    source: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SOURCE]...", help="Output folders of `simulate`, or a centre's database or URL."),
    ] = None,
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
    from ui.cli.days import days_between, open_source, thresholds_s
    from ui.cli.display import OFFSCREEN
    from ui.cli.output import staged
    from ui.cli.window import Window

    limits_s, sides = thresholds_s(within or DEFAULT_MINUTES), parse_size(size)
    if bool(source) == bool(connect):
        raise typer.BadParameter("give output folders or a database, or else --connect", param_hint="SOURCE")
    check_alone(connect, user, screenshot, author=author)
    with ExitStack() as stack:
        if source:
            opened = stack.enter_context(closing(open_source(source)))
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
        from ui.console.words import set_language
        from ui.reports.window import SupervisorWindow

        app = application()
        if screenshot:  # Off screen, Qt remarks on the want of a window manager.
            qInstallMessageHandler(lambda *_: None)
        set_language(language or ("en" if screenshot else QLocale.system().name()))
        window = SupervisorWindow(opened, lambda: days_between(opened, first, last), limits_s, author or _login())
        tell_warnings(opened.problems)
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
