"""The entry point: it lists the commands, and turns bad input into messages."""

import io
import sys
from importlib import import_module
from typing import Annotated

import typer

from ctc.base.enum_lookup import look_members_up_directly
from ctc.base.garbage_collection import collect_seldom
from ctc.base.problems import BadInput
from ui.cli.messages import BAD_INPUT, tell_problems

# Each is a module of `commands`, which holds a function of the same name, or an `app` if it has sub-commands.
COMMANDS = (
    *("demo", "console", "simulate", "check", "editor", "graph", "replay", "report", "supervisor"),
    *("serve", "field", "decode", "situation", "solve", "compare", "layout", "timetable", "journal", "user"),
    *("learn", "forecast"),
)


def application(wanted: str | None = None) -> typer.Typer:
    """Only the command that is wanted is loaded, for a quick start. Help and misspellings need them all."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_meetpass)
    for name in [name for name in COMMANDS if name == wanted] or COMMANDS:
        module = import_module(f"ui.cli.commands.{name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            app.command()(getattr(module, name))
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"meetpass {version('meetpass')}")
        raise typer.Exit


def _meetpass(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Centralised traffic control and automatic route setting for railways. Start with `meetpass demo`."""


def main(arguments: list[str] | None = None) -> None:
    collect_seldom()
    look_members_up_directly()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows may have no Chinese, which must not cost the rest of the message.
            stream.reconfigure(errors="backslashreplace")
    words = sys.argv[1:] if arguments is None else arguments
    try:
        application(words[0] if words else None)(arguments, prog_name="meetpass")
    except BadInput as bad:
        tell_problems(bad.problems)
        sys.exit(BAD_INPUT)
