"""The entry point: it lists the commands, and turns bad input into messages."""

import io
import sys
from typing import Annotated

import typer

from ctc.problems import BadInput
from ui.cli import layout
from ui.cli.check import check
from ui.cli.console import console
from ui.cli.demo import demo
from ui.cli.report import BAD_INPUT, tell_problems
from ui.cli.simulate import simulate

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for command in (demo, console, simulate, check):
    app.command()(command)
app.add_typer(layout.app, name="layout")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"meetpass {version('meetpass')}")
        raise typer.Exit


@app.callback()
def _meetpass(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Centralised traffic control and automatic route setting for railways. Start with `meetpass demo`."""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows may have no Chinese, which must not cost the rest of the message.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="meetpass")
    except BadInput as bad:
        tell_problems(bad.problems)
        sys.exit(BAD_INPUT)
