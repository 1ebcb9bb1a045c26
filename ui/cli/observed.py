"""The options by which a command takes a railway's own records of its running."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from ctc.base.problems import Problem
from ui.cli.messages import note, tell_warnings

if TYPE_CHECKING:
    from ars.observed.running import ObservedDay, Tally
    from ars.statistics.source import Source
    from ctc.model.railway import Railway

ObservedOption = Annotated[
    list[Path] | None,
    typer.Option(metavar="PATH", help="Records of real running: logs, live board replies, GTFS-Realtime or tables."),
]
TimetablesOption = Annotated[
    Path | None,
    typer.Option("--timetables", "--timetable", metavar="PATH", help="A folder of timetables named by date, or one."),
]
ZoneOption = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The railway's time zone.", show_default="a GTFS timetable's, or Taiwan's"),
]
NotesOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Where notes on observed days are kept.", show_default="beside the records"),
]


class Observing(NamedTuple):
    observed: Sequence[Path] | None
    railway: Path | None
    timetables: Path | None
    timezone: str | None
    notes: Path | None

    def wanted(self) -> bool:
        if self.observed and not (self.railway and self.timetables):
            raise typer.BadParameter("it needs --railway and --timetables", param_hint="--observed")
        if not self.observed and (strays := [name for name, value in self._asdict().items() if value]):
            raise typer.BadParameter("it goes with --observed", param_hint=f"--{strays[0]}")
        return bool(self.observed)

    def source(self) -> "Source":
        from ars.observed.archive import Archive
        from ars.statistics.notes import NOTES_FILE
        from ars.statistics.observed import ObservedDays
        from ctc.layout.load import load_layout
        from ui.cli.inputs import find_railway

        assert self.observed and self.railway and self.timetables
        archive = Archive(
            load_layout(find_railway(self.railway)).railway, self.observed, self.timetables, self.timezone
        )
        first = self.observed[0]
        return ObservedDays(archive, self.notes or (first if first.is_dir() else first.parent) / NOTES_FILE)


def one_day(
    railway: "Railway", observed: Sequence[Path], timetable: Path, day: date | None, zone: str | None
) -> "ObservedDay":
    """The day that is asked for, or the timetable's, or the only one that the records have. Raises `BadInput`."""
    from ars.observed.archive import Archive

    archive = Archive(railway, observed, timetable, zone, undated=day)
    dates = archive.dates()
    timetabled = [each for each in dates if archive.timetables.path_of(each)]
    if day is None and len(timetabled) > 1:
        raise typer.BadParameter(f"the records are of {len(timetabled):,} days; choose one", param_hint="--date")
    found = archive.day(day or (timetabled or dates)[0])
    tell_warnings(archive.problems)
    tell_samples([found.tally])
    return found


def tell_samples(tallies: "Sequence[Tally]") -> None:
    """How much of the records was used. Each unknown name is told once, however many days have it."""
    if tallies:
        from ars.observed.archive import unknown_names

        tally = sum(tallies[1:], tallies[0])
        tell_warnings([Problem("--observed", cause, warning=True) for cause in unknown_names(tally)])
        note(f"Observed {tally}")
