"""The public timetable as one HTML file, which has no script and fetches nothing."""

from __future__ import annotations

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ui.charts.drawing import PAPER
from ui.charts.surface import FONTS
from ui.language.words import language, tr
from ui.publishing.passengers import Publication, table_key


def write_html(publication: Publication, path: Path) -> None:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    words = {
        "lines": tr("Line timetables"),
        "departures": tr("Departures"),
        "train": tr("Train"),
        "notes": tr("Notes"),
        "from": tr("From"),
        "to": tr("To"),
        "time": tr("Time"),
        "track": tr("Track"),
        "key": table_key(),
    }
    page = templates.get_template("passengers.html").render(
        made=publication, words=words, language=language().replace("_", "-"), colours=PAPER, fonts=", ".join(FONTS)
    )
    path.write_text(page + "\n", encoding="utf-8", errors="replace", newline="\n")
