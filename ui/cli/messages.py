"""What the commands say. Everything is printed as plain text, since much of it comes from people's files."""

from collections.abc import Iterable, Sequence
from typing import NoReturn

import typer

from ctc.base.problems import Problem
from ctc.base.text import counted

FAILED = 1
BAD_INPUT = 2
MOST_WARNINGS = 5


def note(message: str) -> None:
    typer.echo(message, err=True)


def fail(message: str) -> NoReturn:
    note(f"{typer.style('error:', fg='red', bold=True)} {message}")
    raise typer.Exit(FAILED)


def tell_warnings(warnings: Sequence[Problem], most: int | None = None) -> None:
    for warning in warnings[:most]:
        note(f"{typer.style('warning:', fg='yellow')} {warning}")
    if most is not None and len(warnings) > most:
        note(f"… and {counted(len(warnings) - most, 'more warning')}, which `meetpass check` lists.")


def tell_problems(problems: Iterable[Problem]) -> None:
    problems = list(problems)
    errors = [problem for problem in problems if not problem.warning]
    tell_warnings([problem for problem in problems if problem.warning])
    for problem in errors:
        note(f"{typer.style('error:', fg='red', bold=True)} {problem}")
    note(f"{counted(len(errors), 'problem')} found.")
