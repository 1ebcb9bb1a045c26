"""Every stored or served format, with its version, and its schema written out as lines.

`python -m tests.schemas.formats` writes the lines of each version that has not been released.
"""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import msgspec
from msgspec import inspect

from ars.desk.views import Update
from ars.journal.format import database as journal
from ars.journal.format import records
from ars.journal.format.facts import Amendment
from ars.journal.format.replica import Checkpoint
from ars.runtime.people import accounts
from ars.runtime.standby import election
from ars.statistics import database as timings
from ars.statistics import notes, record
from ars.statistics.source import Note
from ctc.base.storage import Database
from ctc.layout.file import graph_schema
from ctc.layout.file import schema as layout_file
from ctc.model import performance
from ctc.protocols import capture
from ctc.protocols.fieldbus import depot, field_file
from ctc.simulator.peers import state_file
from timetable import document, store
from ui.editor import recovery
from ui.server import app, bodies, wire  # noqa: F401
from ui.web import routes  # noqa: F401
from ui.web import schema as terminals
from ui.web import store as terminal_store

FOLDER = Path(__file__).parent
# What a release has stored or served can never change. Add each format's version here when it is released.
RELEASED = {"fbde33c": ("1", "0001")}

FORMATS = {
    "journal": (
        records.FORMAT_VERSION,
        [records.StoredHeader, records.Page, records.Record, Update, records.Calls, Checkpoint, Amendment],
    ),
    "timing-record": (record.FORMAT_VERSION, [record.DayRecord]),
    "notes": (notes.NOTES_VERSION, [notes._Line, Note]),
    "plan": (document.FORMAT_VERSION, [document._Stored]),
    "editor-recovery": (recovery.FORMAT_VERSION, [recovery._Kept]),
    "layout-file": (layout_file.VERSION, [layout_file.Document]),
    "layout-graph-file": (graph_schema.VERSION, [graph_schema.GraphDocument]),
    "field-file": (field_file.VERSION, list(field_file.KINDS.values())),
    "field-state": (state_file.VERSION, [state_file.Beginning, state_file._Line]),
    "capture": (capture.VERSION, [capture.Header, capture.Chunk]),
    "depot-link": (depot.REVISION, [depot.ToCentre, depot.ToDepot]),
    "model": (performance.FORMAT_VERSION, [performance.Performance]),
    "notice": (2, [terminals.StoredNotice]),
    "fault": (1, [terminals.StoredFault]),
    "api": (wire.REVISION, bodies._MENTIONED),
}
PARTS = (journal.PART, accounts.PART, election.PART, timings.PART, store.PLANS, terminal_store.PART)


class Schema:
    """`classes` has every class that these types are made of."""

    def __init__(self, kinds):
        self.lines, self.classes = set(), set()
        for kind in inspect.multi_type_info(kinds):
            self._name(kind)

    def _name(self, kind):
        if isinstance(kind, inspect.Metadata):
            return self._name(kind.type)
        if cls := getattr(kind, "cls", None):
            if cls not in self.classes:
                self.classes.add(cls)
                self._define(kind, cls.__name__)
            return cls.__name__
        if isinstance(kind, inspect.UnionType):
            return " | ".join(sorted(map(self._name, kind.types)))
        if isinstance(kind, inspect.LiteralType):
            return " | ".join(map(repr, kind.values))
        inner = [getattr(kind, name) for name in ("key_type", "value_type", "item_type") if hasattr(kind, name)]
        inner += getattr(kind, "item_types", ())
        name = type(kind).__name__.removesuffix("Type").lower().replace("vartuple", "list")
        return f"{name}[{', '.join(map(self._name, inner))}]" if inner else name

    def _define(self, kind, name):
        if isinstance(kind, inspect.EnumType):
            self.lines |= {f"{name} may be {member.value!r}" for member in kind.cls}
        if tag := getattr(kind, "tag", None):
            self.lines.add(f"{name} is tagged {tag!r}")
        in_order = getattr(kind, "array_like", isinstance(kind, inspect.NamedTupleType))
        for index, field in enumerate(getattr(kind, "fields", ())):
            key = f"[{index}]" if in_order else f".{field.encode_name}"
            plain = isinstance(field.default, str | int | float | None)
            default = "" if field.required else f" = {msgspec.json.encode(field.default).decode() if plain else '...'}"
            self.lines.add(f"{name}{key}: {self._name(field.type)}{default}")


def tables(part):
    with tempfile.TemporaryDirectory() as folder:
        Database(path := Path(folder) / "db", part).close()
        with closing(sqlite3.connect(path)) as connection:
            rows = connection.execute("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL")
            return {" ".join(sql.split()) for (sql,) in rows}


def pinned():
    """The version of each format, and what its file must hold."""
    found = {name: (str(version), Schema(kinds).lines) for name, (version, kinds) in FORMATS.items()}
    found |= {f"tables-{part.name}": (part.revisions()[-1], tables(part)) for part in PARTS}
    return {name: (version, "".join(f"{line}\n" for line in sorted(lines))) for name, (version, lines) in found.items()}


def file_of(name, version):
    return FOLDER / f"{name}.{version}.txt"


if __name__ == "__main__":
    for name, (version, text) in pinned().items():
        path = file_of(name, version)
        if not (path.exists() and any(version in versions for versions in RELEASED.values())):
            path.write_text(text, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != text:
            print(f"Version {version} of {name} is released, and has changed. Give it a new version and an upgrade.")
