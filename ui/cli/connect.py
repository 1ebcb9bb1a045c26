"""The options of a window that works with a server, and logging in there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from ui.cli.messages import FAILED, fail
from ui.cli.password import read_password

if TYPE_CHECKING:
    from ui.remote.connection import Connection

ConnectOption = Annotated[
    list[str] | None, typer.Option(metavar="URL", help="Work with `meetpass serve`. Give it twice for a standby.")
]
UserOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Log in without the dialog. The password comes from standard input.")
]
DeskOption = Annotated[str | None, typer.Option(metavar="NAME", help="The desk to sit at, such as 'Desk 1'.")]


def check_alone(connect: Sequence[str] | None, user: str | None, screenshot: object, **local: object) -> None:
    """`local` are the options that mean nothing with a server."""
    if user and not connect:
        raise typer.BadParameter("only a server has users; give --connect", param_hint="--user")
    if connect and (given := [name for name, value in local.items() if value]):
        raise typer.BadParameter(f"the server has its own, so leave out --{given[0]}", param_hint="--connect")
    if connect and screenshot and not user:
        raise typer.BadParameter("there is no dialog to log in with, so give --user", param_hint="--screenshot")


@contextmanager
def logged_in(
    urls: Sequence[str], user: str | None, language: str | None, *, desk: str | None = None, hosted: bool = False
) -> Iterator[Connection]:
    """Only a `hosted` window is at a desk."""
    from ui.remote.connection import Connection, Failed

    with closing(Connection([url for given in urls for url in given.split(",")])) as connection:
        try:
            desks = connection.fetch(list[str], "GET", "/desks")
            if desk and desk not in desks:
                raise typer.BadParameter(f"the desks are {', '.join(desks)}", param_hint="--desk")
            if user:
                connection.log_in(user, read_password(), desk or "")
            elif not _ask(connection, desks if hosted else (), desk, language):
                raise typer.Exit(FAILED)
            if not hosted:
                from ui.remote.login import ask_again

                connection.renew = lambda: ask_again(connection)
            yield connection
        except Failed as failed:
            fail(str(failed))


def _ask(connection: Connection, desks: Sequence[str], desk: str | None, language: str | None) -> bool:
    import signal

    from PySide6.QtCore import QLocale, QSettings

    from ui.console.app import application
    from ui.remote.login import LoginDialog
    from ui.toolkit.wording import set_language

    application()
    set_language(language or str(QSettings("meetpass", "console").value("language", QLocale.system().name())))
    before = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        return bool(LoginDialog(connection, desks, desk, QSettings("meetpass", "login")).exec())
    finally:
        signal.signal(signal.SIGINT, before)
