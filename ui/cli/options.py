"""The options that several commands share."""

import re
from contextlib import suppress
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

LEAST_SIZE, MOST_SIZE = (640, 480), (16_384, 16_384)


class Policy(StrEnum):
    FIXED = "fixed"
    RULES = "rules"
    OPTIMISE = "optimise"


class Language(StrEnum):
    ENGLISH = "en"
    TRADITIONAL_CHINESE = "zh_TW"


class Bus(StrEnum):
    DIRECT = "direct"
    KRSA = "krsa"
    OCS = "ocs"
    RING96 = "ring96"


_RAILWAY = typer.Option(metavar="DIR", help="A folder of tables, a layout file, or a shipped railway: east or taiwan.")
_TIMETABLE = typer.Option(
    metavar="FILE", help="A TRA or TDX file, a .csv or Excel table, a GTFS feed, or the plans database."
)

RailwayOption = Annotated[Path, _RAILWAY]
OptionalRailway = Annotated[Path | None, _RAILWAY]
FeedRailway = Annotated[
    Path | None, typer.Option(metavar="DIR", help=_RAILWAY.help, show_default="drafted from a GTFS feed")
]
RoutesOption = Annotated[
    list[str] | None,
    typer.Option("--route", metavar="NAME", help="Take only this route of a GTFS feed. Give it once for each."),
]
TimetableOption = Annotated[str, _TIMETABLE]
OptionalTimetable = Annotated[str | None, _TIMETABLE]
WorkingsOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A table of the train that each set forms: train, next, turnaround."),
]
PossessionsOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A table of booked closures: station, target, from, until, date, reason."),
]
FieldOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A field file, which says how each station is reached.")
]
CaptureOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the links' bytes to a new file, for `meetpass decode`.")
]
DelaysOption = Annotated[Path | None, typer.Option(metavar="FILE", help="A table of delays: train, station, seconds.")]
ScenarioOption = Annotated[Path | None, typer.Option(metavar="FILE", help="A table of failures and other incidents.")]
ModelOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="How trains really run: what `meetpass learn` wrote, or east or taiwan."),
]
PolicyOption = Annotated[
    Policy,
    typer.Option(
        case_sensitive=False,
        help="How late trains are regulated: not at all, by rule, or by search.",
    ),
]
ScreenshotOption = Annotated[Path | None, typer.Option(metavar="FILE.png", help="Save the window and exit.")]
LanguageOption = Annotated[Language | None, typer.Option(case_sensitive=False, help="The console's language.")]
SizeOption = Annotated[str | None, typer.Option(metavar="WxH", help="The window's size, such as 1366x768.")]


def date_of(timetable: str, day: date | None) -> str:
    """The day's date as YYYY-MM-DD, as given or else from a name such as 20260701.json. It is "" if neither has it."""
    if day is None and (found := re.search(r"(?<!\d)\d{4}(-?)\d\d\1\d\d(?!\d)", Path(timetable).stem)):
        with suppress(ValueError):
            day = date.fromisoformat(found[0])
    return day.isoformat() if day else ""


def parse_at(text: str | None) -> float | None:
    from ctc.base.values import BadValue, parse_time

    try:
        return None if text is None else parse_time(text)
    except BadValue as error:
        raise typer.BadParameter(str(error), param_hint="--at") from None


def parse_size(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if found := re.fullmatch(r"\s*(\d{1,5})\s*[xX×]\s*(\d{1,5})\s*", text):
        size = int(found[1]), int(found[2])
        if all(least <= side <= most for least, side, most in zip(LEAST_SIZE, size, MOST_SIZE, strict=True)):
            return size
    limits = " to ".join(f"{width}x{height}" for width, height in (LEAST_SIZE, MOST_SIZE))
    raise typer.BadParameter(f"write WIDTHxHEIGHT, from {limits}", param_hint="--size")
