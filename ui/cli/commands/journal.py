"""`meetpass journal`"""

from __future__ import annotations

import re
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ars.journal.format.kinds import Kind
from ctc.base.text import counted
from ui.cli.messages import note, tell_warnings

if TYPE_CHECKING:
    from ars.journal.format.days import Day

app = typer.Typer(no_args_is_help=True, help="List, search and archive what a centre has recorded.")

SourceArgument = Annotated[
    str, typer.Argument(metavar="SOURCE", help="An output folder, an archive, a database file or a database URL.")
]
DayOption = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="A date, or a name from `meetpass journal list`.", show_default="the last"),
]


def moment_s(day: Day, text: str, option: str) -> int:
    from ctc.base.values import BadValue, parse_time

    # A recording's own clock runs on for days, further than a timetable's may.
    days_on = re.fullmatch(r"([0-9]{2,4})(:.*)", text)
    hours = int(days_on[1]) // 24 * 24 if days_on else 0
    try:
        clock_s = parse_time(f"{int(days_on[1]) - hours}{days_on[2]}" if days_on and hours else text)
    except BadValue as error:
        raise typer.BadParameter(str(error), param_hint=option) from None
    return day.moment_s(hours * 3600 + clock_s)


def span(day: Day) -> str:
    from ctc.base.text import DAY_S, clock

    return " to ".join(clock(time_s - day.number * DAY_S) for time_s in (day.first_s, day.last_s))


@app.command("list")
def list_days(source: SourceArgument) -> None:
    """List the recorded days."""
    from ars.journal.format.days import days_of, opened

    with opened(source) as recordings:
        days = [day for recording in recordings for day in days_of(recording)]
        for day in days:
            header = day.recording.header
            typer.echo(f"{day.name:<16} {day.date:<10}  {span(day)}  {header.layout.railway.name}, {header.policy}")
        tell_warnings([warning for recording in recordings for warning in recording.warnings])
        note(f"{counted(len(days), 'day')} recorded.")


@app.command()
def search(
    source: SourceArgument,
    day: DayOption = None,
    since: Annotated[str | None, typer.Option("--from", metavar="HH:MM", help="The earliest time.")] = None,
    until: Annotated[str | None, typer.Option(metavar="HH:MM", help="The latest time.")] = None,
    station: Annotated[str, typer.Option(metavar="CODE", help="A station's code or name.")] = "",
    train: Annotated[str, typer.Option(metavar="NUMBER", help="A train's number.")] = "",
    operator: Annotated[str, typer.Option(metavar="NAME", help="An operator or a desk.")] = "",
    kind: Annotated[list[Kind] | None, typer.Option(case_sensitive=False, help="It can be given again.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Write the entries to a file.")] = None,
) -> None:
    """Find entries by time, station, train, operator and kind."""
    from ars.journal.format.days import find_day, opened
    from ars.journal.replay import search as finding
    from ars.journal.replay.listing import cells, write_csv
    from ctc.base.files import refuse
    from ctc.base.output import check_writable, staged

    if out:
        if out.suffix.lower() != ".csv":
            raise refuse(out, "entries are written as CSV, so the file's name must end in .csv")
        check_writable(out.parent, [out.name])
    with opened(source) as recordings:
        chosen = find_day(recordings, day, source)
        recording = chosen.recording
        tell_warnings(recording.warnings)
        query = finding.Query(
            moment_s(chosen, since, "--from") if since else chosen.first_s if day else -inf,
            moment_s(chosen, until, "--until") + 0.999 if until else chosen.last_s if day else inf,
            _place(chosen, station) if station else "",
            train.strip(),
            operator.strip(),
            frozenset(kind or ()),
        )
        if query.until_s < query.from_s and since and until:
            raise typer.BadParameter("this is before --from", param_hint="--until")
        entries, count = finding.search(recording, query), 0
        if out:
            with staged(out.parent) as scratch:
                count = write_csv(scratch / out.name, recording, entries, str)
        for entry in entries:
            date, time, what, _, trains, who, desk, words = cells(recording, entry, str)
            by = "@".join(filter(None, (who, desk)))
            line = f"{date} {time}  {what:<10}  {trains:<9}  {by:<8}  {words}".lstrip()
            print(line if line.isprintable() else "".join(each if each.isprintable() else " " for each in line))
            count += 1
    note(f"{count:,} {'entry' if count == 1 else 'entries'}{f' written to {out}' if out else ''}.")


def _place(day: Day, text: str) -> str:
    from ctc.base.values import BadValue, Codes

    places = day.recording.header.layout.railway.places.values()
    names = [(name, place.code) for place in places for name in (place.name, place.local_name, place.alias)]
    try:
        return Codes("station", ((place.code, place.code) for place in places), names).find(text)
    except BadValue as error:
        raise typer.BadParameter(str(error), param_hint="--station") from None


@app.command()
def archive(
    database: Annotated[str, typer.Argument(metavar="DATABASE", help="A database file or URL.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the archives, one file to a day.")],
    keep: Annotated[int, typer.Option(min=0, metavar="DAYS", help="How many of the latest days to leave out.")] = 7,
    copy: Annotated[bool, typer.Option("--copy", help="Remove nothing from the database.")] = False,
) -> None:
    """Move old days from a database to files. The centre can go on running."""
    from ars.journal.format.archiving import archive_days
    from ars.journal.format.database import Journal

    count = 0
    with Journal(database, create=False) as journal:
        for _, path in archive_days(journal, out, keep, remove=not copy):
            typer.echo(f"Wrote {path}")
            count += 1
    note(f"{counted(count, 'day')} archived.")
