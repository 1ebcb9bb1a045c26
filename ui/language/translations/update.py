"""Has Babel collect the sentences of the source and of the pages' templates into a catalogue."""

from __future__ import annotations

from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path
from string import Formatter

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).parents[3]
PACKAGES = ("ctc", "timetable", "ars", "ui")
METHODS = (("**.py", "python"), ("**.html", "jinja2.ext:babel_extract"))
OPTIONS = {"**.html": {"silent": "false"}}


def templates() -> Catalog:
    """Each template that has words in it, with the places that use it."""
    found = Catalog()
    for package in PACKAGES:
        with redirect_stderr(StringIO()):  # It warns of each f-string that fills a gap, as if that were the template.
            messages = list(extract_from_dir(ROOT / package, METHODS, OPTIONS, {"say": None, "tr": None}))
        for file, line, template, *_ in messages:
            if any(words.strip() for words, *_ in Formatter().parse(str(template))):
                found.add(template, locations=[(f"{package}/{file}", line)])
    return found


def update(path: Path) -> list[str]:
    """Returns what is still to be translated. The file is sorted and names no places, so that changes to it merge."""
    with path.open("rb") as file:
        catalogue = read_po(file)
    catalogue.update(templates(), no_fuzzy_matching=True, update_creation_date=False)
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, no_location=True, sort_output=True, ignore_obsolete=True)
    return [str(each.id) for each in catalogue if each.id and (each.fuzzy or not each.string)]
