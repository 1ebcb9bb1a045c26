"""What the `meetpass timetable` commands do."""

from __future__ import annotations

import getpass
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from datetime import date, timedelta
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Self
from zoneinfo import available_timezones

import typer
from msgspec.structs import replace

from ctc.base.files import refuse
from ctc.base.output import check_writable, staged
from ctc.base.problems import BadInput, Problem
from ctc.base.table_reader import Findings, read_table
from ctc.base.text import clock, counted, say
from ctc.base.values import BadValue, Range
from ctc.layout.importers.tables import place_codes
from ctc.layout.layout import Layout
from ctc.layout.load import load_layout
from ctc.scenarios.possessions import read_possessions
from timetable.comparison import compare
from timetable.days import Period, each_day
from timetable.diagrams import Workings
from timetable.document import Plan, Refused, Service, check_fits, check_numbers, ends_of
from timetable.fewest_sets import Balance, balances, find_links
from timetable.formats import files
from timetable.formats.entries import Entry, Imported
from timetable.formats.seasons import Season, daily_files, examine_season, holds_many_days
from timetable.formats.workings import read_workings
from timetable.periods import kinds_of_day, plan_on, simplest
from timetable.publisher import DEFAULT_ZONE, Publisher
from timetable.timing import with_patterns_of
from ui.charts.drawing import Chart
from ui.charts.train_graph.axis import line_axes
from ui.cli.display import OFFSCREEN, qt_obstacle
from ui.cli.inputs import find_railway, of_the_day, with_workings
from ui.cli.lines import axes_named
from ui.cli.messages import MOST_WARNINGS, fail, note, tell_warnings

if TYPE_CHECKING:
    from timetable.store import PlanStore, Version

MOST_SEASON_DAYS = 732
MOST_SPOTS = 10
_DAYS = {"yesterday": -1, "today": 0, "tomorrow": 1}


class Planner:
    """The database and the railway are opened only when a command needs them. A refusal leaves as `BadInput`.

    The links in `workings` take the place of those of the timetable that is read. So do the `possessions`.
    """

    def __init__(
        self,
        database: str | None,
        railway: Path | Layout | None = None,
        workings: Path | None = None,
        routes: Sequence[str] = (),
        possessions: Path | None = None,
    ) -> None:
        self._possessions = possessions
        self._database, self._railway, self._routes = database, railway, routes
        self._workings = read_workings(workings) if workings else None
        self._open = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _kind: object, error: object, _traceback: object) -> None:
        self._open.close()
        if isinstance(error, Refused):
            raise BadInput([Problem("meetpass timetable", str(error.text))]) from None

    @cached_property
    def _layout(self) -> Layout:
        assert self._railway is not None
        return self._railway if isinstance(self._railway, Layout) else load_layout(find_railway(self._railway))

    @cached_property
    def _store(self) -> PlanStore:
        return self._opened(create=self._database is None)

    def _opened(self, *, create: bool) -> PlanStore:
        from timetable.store import PlanStore

        return self._open.enter_context(PlanStore(self._database, create=create))

    def _read(self, path: Path, day: date | None, workings: Workings | None, *, whole: bool = False) -> Imported:
        return self._accept(
            str(path),
            files.examine(path, self._layout.railway, day, whole=whole, workings=workings, routes=self._routes),
        )

    def _read_season(
        self, paths: Sequence[Path], within: Period | None, workings: Workings | None, *, whole: bool = False
    ) -> Season:
        read = examine_season(paths, self._layout.railway, within, whole=whole, workings=workings, routes=self._routes)
        self._accept(str(paths[0]) if len(paths) == 1 else counted(len(paths), "file"), read)
        return read

    def _accept(self, name: str, read: Imported) -> Imported:
        if not read.ok:
            if read.entries:
                note(f"{counted(len(read.entries), 'train')} could be read, but nothing is taken until all can.")
            raise BadInput(read.problems)
        tell_warnings(read.warnings, MOST_WARNINGS)
        stops = counted(sum(len(entry.stops) for entry in read.entries), "stop")
        trains = counted(len(read.entries), "train")
        typer.echo(f"Read {name}, {read.form}: {trains}, {stops}; {len(read.trains):,} on this railway.")
        return read

    def _plan(self, source: str, day: date | None, workings: Workings | None) -> Plan:
        """With no `day`, it may be for a period."""
        if _is_file(source):
            path = Path(source)
            if day is None and holds_many_days(path):
                return self._read_season([path], None, workings).plan(path.stem)
            return self._read(_file_for(path, day), day, workings).plan(path.stem)
        versioned = re.fullmatch(r"(.*)@(\d{1,9})", source)
        plan = self._store.load(
            _slot(versioned[1] if versioned else source), int(versioned[2]) if versioned else None
        ).plan
        check_fits(plan, self._layout.railway)
        plan = plan_on(plan, day) if day else plan
        if plan.period and workings:
            raise Refused(say("{name} is for a period; choose one of its days with --date", name=source))
        if plan.period is None:
            plan, warnings = with_workings(plan, self._layout.railway, workings, source)
            tell_warnings(warnings)
        return plan

    def _closed(self, plan: Plan, day: date | None) -> Plan:
        if self._possessions is None:
            return plan
        found = read_possessions(self._possessions, self._layout)
        return replace(plan, possessions=found if plan.period else of_the_day(found, day, self._possessions))

    def _day_plan(self, source: str, day: date | None, workings: Workings | None) -> Plan:
        if (plan := simplest(self._plan(source, day, workings))).period:
            raise Refused(say("{name} is for a period; choose one of its days with --date", name=source))
        return plan

    def publisher(self, url: str | None, timezone: str | None, positions: Path | None) -> Publisher:
        if url and not re.fullmatch(r"https?://\S+", url):
            raise typer.BadParameter("it must begin with http:// or https://", param_hint="--agency-url")
        if timezone not in (None, DEFAULT_ZONE) and (known := available_timezones()) and timezone not in known:
            raise typer.BadParameter("name a zone such as Asia/Taipei", param_hint="--timezone")
        findings, found, places = Findings(), {}, place_codes(self._layout.railway.places)
        for row in (read_table(positions, findings, ("station", "lat", "lon")) if positions else None) or ():
            code = row.parse(
                "station", lambda text: places.get(text) or (text if text.isdigit() else places.find(text))
            )
            found[code or ""] = row.figure("lat", Range(-90, 90)) or 0, row.figure("lon", Range(-180, 180)) or 0
        findings.raise_any()
        found |= {
            place.alias: found[code]
            for code, place in self._layout.railway.places.items()
            if place.alias and code in found
        }
        return Publisher("", url or "", timezone or "", found)

    def convert(self, source: Path, out: Path, day: date | None, printed: bool, publisher: Publisher) -> None:
        files.check_format(out, printed=printed)
        if day is None and out.suffix.lower() == ".zip" and holds_many_days(source):
            season = self._read_season([source], None, self._workings, whole=True)
            days = season.days()
            tell_warnings(files.write_feed(out, days, self._layout.railway, publisher.over(season.publisher)))
            typer.echo(f"Wrote {counted(len(season.entries), 'train')} to {out}, for {min(days)} to {max(days)}")
            return
        read = self._read(_file_for(source, day), day, self._workings, whole=True)
        entries, publisher = read.entries, publisher.over(read.publisher)
        tell_warnings(
            files.write_entries(
                out, entries, self._layout.railway, day or files.day_in_name(source), printed, publisher
            )
        )
        typer.echo(f"Wrote {counted(len(entries), 'train')} to {out}")

    def import_files(self, source: Path, more: Sequence[str], day: date | None, until: date | None) -> None:
        """`more` has any further files, and then the plans."""
        from ars.studies.meets import work_out
        from timetable.store import PERIODS

        paths = [source, *map(Path, takewhile(lambda name: os.path.exists(name) and _is_file(name), more))]
        if not (slots := list(dict.fromkeys(map(_slot, more[len(paths) - 1 :])))):
            raise typer.BadParameter("name the plan to save the files in, such as period1", param_hint="PLAN")
        if until or len(paths) > 1 or set(slots) & set(PERIODS) or (day is None and holds_many_days(source)):
            within = _period(day, until) if day or until else None
            new = self._read_season(paths, within, self._workings).plan(source.stem if len(paths) == 1 else "")
        else:
            new = self._read(_file_for(source, day), day, self._workings).plan(source.stem)
        new = work_out(new if until or set(slots) & set(PERIODS) else simplest(new), self._layout)
        store = self._opened(create=True)

        def over(old: Plan) -> Plan:
            patterns = with_patterns_of(old.patterns, self._layout.railway, new.trains)
            kept = tuple(each for each in old.possessions if new.period or each.day is None)
            plan = replace(new, patterns=patterns, publisher=new.publisher.over(old.publisher), possessions=kept)
            return self._closed(plan, day)

        for slot in slots:
            _tell_saved(store.amend(slot, over, _author(), f"from {source.name}" + " and others" * (len(paths) > 1)))

    def export(self, source: str, out: Path, day: date | None, printed: bool, publisher: Publisher) -> None:
        files.check_format(out, printed=printed)
        plan = self._plan(source, day, self._workings)
        if out.suffix.lower() != ".zip":
            plan = simplest(plan)
        with suppress(ValueError, Refused):
            day = date.fromisoformat(_slot(source.partition("@")[0]))
        tell_warnings(files.write_plan(out, plan, self._layout.railway, day, printed, publisher))
        typer.echo(f"Wrote {counted(len(plan.trains), 'train')} to {out}")

    def export_season(self, start: str, last: date, out: Path, publisher: Publisher) -> None:
        from timetable.store import day_of

        first, railway = day_of(_slot(start)), self._layout.railway
        if out.suffix.lower() != ".zip":
            raise refuse(out, "only a GTFS .zip holds more than one day")
        if first is None or not 0 <= (last - first).days < MOST_SEASON_DAYS:
            raise typer.BadParameter("PLAN must be a date, up to two years before this one", param_hint="--until")
        entries: dict[tuple[Service, ...], list[Entry]] = {}
        days = {}
        for day in each_day(first, last):
            if (trains := self._store.load(day.isoformat()).plan.trains) not in entries:
                plan = self._plan(day.isoformat(), None, self._workings)
                entries[trains], warnings = files.exportable(out, plan, railway)
                publisher = publisher.over(plan.publisher)
                tell_warnings(warnings)
            days[day] = entries[trains]
        tell_warnings(files.write_feed(out, days, railway, publisher))
        empty = sum(not each for each in days.values())
        typer.echo(f"Wrote {counted(len(days), 'day')} to {out}; {empty} {'has' if empty == 1 else 'have'} no trains.")

    def list_plans(self) -> None:
        typer.echo(f"Plans in {self._store.name}")
        for slot in self._store.slots(date.today()):
            state = f"follows {slot.follows}" if slot.follows else _described(slot.version) if slot.version else "empty"
            state = f"{slot.period.text}, {state}" if slot.period else state
            typer.echo(f"{slot.key:<12}{state}")
        for holiday in self._store.calendar():
            typer.echo(f"Calendar: {holiday.day} runs to {holiday.slot}  {holiday.name}".rstrip())

    def list_versions(self, plan: str) -> None:
        typer.echo("\n".join(map(_described, self._store.versions(_slot(plan)))) or "It has never been saved.")

    def assign(self, plan: str, target: str) -> None:
        _tell_saved(self._store.copy(_slot(plan), _slot(target), _author()))

    def holiday(self, day: date, plan: str | None, name: str) -> None:
        from timetable.store import Holiday

        if plan:
            self._store.set_holiday(Holiday(day, plan.lower(), name))
        else:
            self._store.clear_holiday(day)
        typer.echo(f"{day} runs to {self._store.base_for(day)}.")
        if self._store.versions(day.isoformat()):
            note("That day already has its own working timetable, which only `meetpass timetable assign` replaces.")

    def compare(self, old: str, new: str, day: date | None) -> None:
        one, other = self._plan(old, day, None), self._plan(new, day, self._workings)
        if not (one.period and other.period):
            one, other = simplest(one), simplest(other)
        if _is_file(old) or _is_file(new):  # A file holds no patterns.
            other = replace(other, patterns=one.patterns)
        differences = compare(one, other, self._layout.railway)
        for difference in differences:
            typer.echo(f"{difference.number or 'Patterns'} {difference.change}")
            typer.echo("\n".join(f"    {detail}" for detail in difference.details))
        typer.echo(f"{counted(len(differences), 'difference')}.")

    def public(
        self, source: str, out: Path, day: date | None, lines: Sequence[str], stations: Sequence[str], language: str
    ) -> None:
        from ui.language.words import choose_language
        from ui.publishing.passengers import publication
        from ui.publishing.passengers_page import write_html

        pdf = _check_out(out, ".pdf", ".html", ".htm") == ".pdf"
        railway, everything = self._layout.railway, not (lines or stations)
        axes = line_axes(railway) if everything else [axis for line in lines for axis in axes_named(railway, line)]
        try:
            codes = [place_codes(railway.places).find(name) for name in stations]
        except BadValue as error:
            raise typer.BadParameter(str(error), param_hint="--station") from None
        plan = self._plan(source, day, None)
        choose_language(language)
        made = publication(plan, railway, axes, list(railway.places) if everything else codes, day)
        if not (made.tables or made.posters):
            raise Refused(say("{name} has no passenger trains there", name=source))
        if silent := set(codes) - {poster.place for poster in made.posters}:
            note(f"No passenger train leaves {', '.join(sorted(railway.places[code].name for code in silent))}.")
        with staged(out.parent) as scratch:
            if pdf:
                from ui.publishing.passengers_paper import pages

                _write_pages(scratch / out.name, made.title, pages(made))
            else:
                write_html(made, scratch / out.name)
        typer.echo(
            f"Wrote {counted(len(made.tables), 'line timetable')} and {counted(len(made.posters), 'poster')} to {out}"
        )

    def capacity(self, source: str, out: Path, day: date | None, language: str) -> None:
        from ars.studies.capacity import bottleneck, loads
        from ars.studies.checking.rehearsal import Runnings
        from ars.studies.meets import rehearsed
        from ui.language.words import choose_language, sentence
        from ui.publishing.capacity import capacity_sheet, pages, verdict, write_workbook

        pdf = _check_out(out, ".pdf", ".xlsx") == ".pdf"
        plan = self._plan(source, day, self._workings)
        busiest = max(kinds_of_day(plan), key=lambda kind: len(kind.plan.trains))
        if plan.period:
            typer.echo(f"Taking {(day := min(busiest.dates))}, which has the most trains. Choose another with --date.")
        rehearsal = rehearsed(busiest.plan, Runnings(self._layout, plan.patterns))
        for cause in rehearsal.refusals.values():
            note(f"Left out: {cause}")
        if not (found := loads(rehearsal)):
            raise Refused(say("no train of {name} runs on a line between stations", name=source))
        typer.echo(f"{sentence(verdict(self._layout, bottleneck(found)))}.")
        choose_language(language)
        title = "  ·  ".join(filter(None, (self._layout.railway.name, plan.name or source, str(day or ""))))
        sheet = capacity_sheet(self._layout, found, title)
        with staged(out.parent) as scratch:
            if pdf:
                _write_pages(scratch / out.name, title, pages(sheet))
            else:
                write_workbook(sheet, scratch / out.name)
        typer.echo(f"Wrote {counted(len(sheet.rows), 'line')} to {out}")

    def diagrams(self, source: str, out: Path, day: date | None, turnaround_s: int, longest_stand_s: int) -> None:
        if out.suffix.lower() != ".csv":
            raise refuse(out, "a workings file's name must end in .csv")
        if out.resolve() == Path(source).resolve():
            raise refuse(out, "this is the timetable; give the workings another name")
        afresh, railway = Workings("", ()), self._layout.railway
        if _is_file(source):
            read = self._read(_file_for(Path(source), day), day, afresh)
            plan, ends = read.plan(), read.ends
        else:
            check_numbers(plan := self._day_plan(source, day, afresh))
            ends = ends_of(plan)
        if not plan.trains:
            raise Refused(say("{name} is empty", name=source))
        links = find_links(plan, ends, railway, turnaround_s, longest_stand_s)
        files.write_workings(out, links)
        self._tell_balances(balances(plan, ends, links))
        sets, trains = counted(len(plan.trains) - len(links), "set"), counted(len(plan.trains), "train")
        typer.echo(f"{sets} for {trains}, with stands of {turnaround_s:,} to {longest_stand_s:,} s.")
        typer.echo(f"Wrote {counted(len(links), 'link')} to {out}")

    def _tell_balances(self, found: Sequence[Balance]) -> None:
        places, of = self._layout.railway.places, {each.station: each for each in found}
        typer.echo(f"{'Station':<24}{'Start':>6}{'Finish':>8}{'Waiting':>9}{'Tracks':>8}{'Imbalance':>11}  By class")
        for place, each in ((place, of[code]) for code, place in places.items() if code in of):
            figures = f"{each.starting:>6}{each.finishing:>8}{each.most_waiting:>9}{place.tracks:>8}"
            imbalance = f"{sets:+}" if (sets := each.finishing - each.starting) else "0"
            classes = ", ".join(f"{code} {sets:+}" for code, sets in each.imbalance.items())
            typer.echo(f"{place.name:<24}{figures}{imbalance:>11}  {classes}".rstrip())
        if beyond := [each for each in found if each.station not in places]:
            starting, finishing = sum(each.starting for each in beyond), sum(each.finishing for each in beyond)
            typer.echo(f"{'Beyond the railway':<24}{starting:>6}{finishing:>8}")
        if full := [p.name for code, p in places.items() if code in of and of[code].most_waiting >= p.tracks]:
            note(f"Waiting sets would take every track at {', '.join(full)}. A shorter --longest-stand leaves room.")

    def check(self, source: str, day: date | None, seeds: int) -> bool:
        from ars.studies.checking.check import check_plan
        from ars.studies.trial import try_plan

        plan = self._closed(self._plan(source, day, self._workings), day)
        conflicts = check_plan(plan, self._layout)
        for conflict in conflicts:
            days, fix = f" ({conflict.days})" if conflict.days else "", f"; {conflict.fix.text}" if conflict.fix else ""
            typer.echo(f"{clock(conflict.start_s)}  {conflict.kind:<14}{conflict.text}{days}{fix}")
        typer.echo(f"{counted(len(conflicts), 'conflict')} among {counted(len(plan.trains), 'train')}.")
        if seeds:
            commonest = kinds_of_day(plan)[0]
            if plan.period:
                typer.echo(f"Trying {min(commonest.dates)}, the commonest kind of day. Choose another with --date.")
            trial = try_plan(commonest.plan, self._layout, range(1, seeds + 1))
            for each in trial.days:
                name = f"Delays {each.seed}" if each.seed else "No delays"
                figures = f"{each.within_60_s:.1%} within 60 s, {each.weighted_lateness_s} s weighted lateness"
                typer.echo(f"{name:<11}{each.failure or figures}")
            for spot in trial.spots[:MOST_SPOTS]:
                typer.echo(f"Fragile: {spot.text}")
            if any(each.failure for each in trial.days):
                return False
        return not conflicts


def _is_file(source: str) -> bool:
    """A plan's name wins over a folder's, which can be written as ./monday."""
    if Path(source).suffix.lower() in files.READS:
        return True
    try:
        return os.path.isdir(source) and not _slot(source)
    except Refused:
        return True


def _check_out(out: Path, *suffixes: str) -> str:
    """Before the work is done. Returns its suffix."""
    if (suffix := out.suffix.lower()) not in suffixes:
        raise typer.BadParameter(f"its name must end in {' or '.join(suffixes[:2])}", param_hint="--out")
    check_writable(out.parent, [out.name])
    if suffix == ".pdf" and (obstacle := qt_obstacle(offscreen=True)):
        fail(obstacle)
    return suffix


def _write_pages(path: Path, title: str, pages: Iterable[Chart]) -> None:
    os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
    from ui.editor.app import application
    from ui.publishing.pdf import write_pages

    application()
    write_pages(path, title, pages)


def _file_for(path: Path, day: date | None) -> Path:
    """Of a folder that has a file for each day."""
    if day is None or (found := daily_files(path)) == [path]:
        return path
    for each in found:
        if files.day_in_name(each) == day:
            return each
    raise refuse(path, f"there is no file for {day} in this folder")


def _period(first: date | None, last: date | None) -> Period:
    if first is None:
        raise typer.BadParameter("give the period's first day with --date", param_hint="--until")
    try:
        return Period(first, last or first)
    except BadValue as error:
        raise typer.BadParameter(str(error), param_hint="--until") from None


def _slot(name: str) -> str:
    from timetable.store import day_of

    slot = (date.today() + timedelta(_DAYS[name.lower()])).isoformat() if name.lower() in _DAYS else name.lower()
    day_of(slot)
    return slot


def _author() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return ""


def _described(version: Version) -> str:
    saved = f"{version.saved_at.astimezone():%Y-%m-%d %H:%M}"
    facts = f"version {version.number}", counted(version.trains, "train"), saved, version.author, version.note
    return ", ".join(filter(None, facts))


def _tell_saved(version: Version) -> None:
    typer.echo(f"Saved {version.slot} version {version.number}, with {counted(version.trains, 'train')}.")
