"""Possessions files, and the rules for a possession wherever it is entered."""

from __future__ import annotations

from datetime import date
from pathlib import Path

from ctc.base.files import refuse
from ctc.base.table_reader import Findings, Row, read_table
from ctc.base.text import DAY_S
from ctc.base.values import BadValue, parse_time, quote
from ctc.layout.layout import Layout
from ctc.model.possession import MOST_POSSESSIONS, MOST_REASON, Possession
from ctc.scenarios.targets import Kind, Targets

NEEDED, OPTIONAL = ("target", "from", "until"), ("station", "date", "reason")
USUAL_REASON = "possession"


def read_possessions(path: Path, layout: Layout) -> tuple[Possession, ...]:
    """Raises `BadInput`."""
    findings, targets = Findings(), Targets(layout)
    rows = list(read_table(path, findings, NEEDED, OPTIONAL) or ())
    if len(rows) > MOST_POSSESSIONS:
        raise refuse(path, f"it has more than the limit of {MOST_POSSESSIONS:,} possessions")
    found = [_possession(row, targets) for row in rows]
    findings.raise_any()
    return tuple(dict.fromkeys(filter(None, found)))


def parse_possession(layout: Layout, segment: str, start: str, until: str, day: str, reason: str) -> Possession:
    """Raises `BadInput`."""
    cells = map(str.strip, (segment, start, until, "", day, reason))
    row = Row("", 0, dict(zip((*NEEDED, *OPTIONAL), cells, strict=True)), Findings())
    found = _possession(row, Targets(layout))
    row.findings.raise_any()
    assert found is not None
    return found


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text.replace("/", "-"))
    except ValueError:
        raise BadValue(f"{quote(text)} is not a date, such as 2026-07-01") from None


def _possession(row: Row, targets: Targets) -> Possession | None:
    place = row.parse("station", targets.places.find) if row["station"] else None
    segment = None
    if place or not row["station"]:
        segment = row.parse("target", lambda name: targets.find((Kind.TRACK, Kind.LINE), place, name))
    start_s, end_s = row.parse("from", parse_time), row.parse("until", parse_time)
    day, reason = row.parse("date", _date) if row["date"] else None, " ".join(row["reason"].split())
    if len(reason) > MOST_REASON or not reason.isprintable():
        row.complain("reason", f"a reason is up to {MOST_REASON} printable characters")
    if start_s is not None and start_s == end_s:
        row.complain("until", "it ends when it starts; write a whole day as 00:00 to 24:00")
    elif start_s is not None and end_s is not None and end_s + DAY_S <= start_s:
        row.complain("until", "the end must be later than the start")
    if row.faulty or segment is None or start_s is None or end_s is None:
        return None
    return Possession(segment, start_s, end_s + DAY_S * (end_s < start_s), reason or USUAL_REASON, day)
