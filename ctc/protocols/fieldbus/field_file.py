"""Reads the field file, which says how each place is reached. Every mistake in it is reported at once."""

from __future__ import annotations

import inspect
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import msgspec

from ctc.base.files import MEGABYTE, read_text, refuse
from ctc.base.problems import Problem
from ctc.base.values import quote
from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.layout import Layout
from ctc.protocols.fieldbus.links.depot import DepotEntry
from ctc.protocols.fieldbus.links.krsa import KrsaEntry
from ctc.protocols.fieldbus.links.link import Entry
from ctc.protocols.fieldbus.links.ocs import OcsEntry
from ctc.protocols.fieldbus.links.ring96 import Ring96Entry
from ctc.protocols.transport.address import Address, Scheme

FORMAT, VERSION = "meetpass-field", 2  # Version 2 adds the wiring of OCS units.
MOST_BYTES = 2 * MEGABYTE
MOST_ENTRIES = 1000

KINDS: dict[str, type[Entry]] = {
    "depot": DepotEntry,
    "krsa": KrsaEntry,
    "ocs": OcsEntry,
    "ring96": Ring96Entry,
}

E = TypeVar("E", bound=Entry)
_LOST = object()


@dataclass(frozen=True, slots=True)
class FieldPlan:
    layout: Layout
    entries: tuple[Entry, ...]
    warnings: tuple[Problem, ...] = ()

    def all(self, kind: type[E]) -> list[E]:
        return [entry for entry in self.entries if isinstance(entry, kind)]


def read_field(path: Path, layout: Layout, kinds: Mapping[str, type[Entry]] = KINDS) -> FieldPlan:
    """Raises `BadInput`. Links that need more than the field knows are defined above `ctc`, and come in `kinds`."""
    mistakes = Mistakes(str(path))
    shaper = _Shaper(path.parent, mistakes)
    entries: list[tuple[str, Entry]] = []
    version, tables = _parse(path)
    for key, value in tables.items():
        if (kind := kinds.get(key)) is None:
            mistakes.add("", unknown("kind of link", key, kinds))
        elif isinstance(value, list) != kind.repeated:
            mistakes.add("", f"{key} must be written as {f'[[{key}]] tables' if kind.repeated else f'one [{key}]'}")
        elif kind.repeated and len(value) > MOST_ENTRIES:
            mistakes.add("", f"there are {len(value)} [[{key}]] tables, and the limit is {MOST_ENTRIES}")
        else:
            for number, raw in enumerate(value if kind.repeated else [value], 1):
                where = f"{key} no. {number}" if kind.repeated else key
                if isinstance(entry := shaper.table(kind, raw, where), Entry):
                    entries.append((where, entry))
    for where, entry in entries:
        if entry.least_version() > version:
            mistakes.add(where, f"this has keys that need version = {entry.least_version()} at the top of the file")
    worked = _check(entries, layout, mistakes)
    if not mistakes.problems and not worked:
        mistakes.add("", "no place has a link; `meetpass field init` writes a file to start from")
    mistakes.raise_any()
    causes = [cause for _, entry in entries for cause in entry.warnings(layout)]
    if unlinked := [place for place in layout.interlockings if place not in worked]:
        causes.append(f"these places have no link, and will stay unknown: {', '.join(unlinked)}")
    warnings = tuple(Problem(str(path), cause, warning=True) for cause in causes)
    return FieldPlan(layout, tuple(entry for _, entry in entries), warnings)


def _parse(path: Path) -> tuple[int, dict[str, Any]]:
    try:
        raw = tomllib.loads(read_text(path, MOST_BYTES).replace("\r\n", "\n").replace("\r", "\n"))
    except RecursionError:
        raise refuse(path, "is not valid TOML: its brackets are nested too deeply") from None
    except ValueError as error:
        raise refuse(path, f"is not valid TOML: {error}") from None
    version = raw.pop("version", None)
    if raw.pop("format", None) != FORMAT or type(version) is not int or version < 1:
        raise refuse(path, f'is not a field file: it must begin with format = "{FORMAT}" and version = {VERSION}')
    if version > VERSION:
        raise refuse(path, f"is in a newer format than version {VERSION}, which this meetpass reads; upgrade meetpass")
    return version, raw


def _check(entries: list[tuple[str, Entry]], layout: Layout, mistakes: Mistakes) -> dict[str, str]:
    """Gives the entry that works each place."""
    worked: dict[str, str] = {}
    spots: dict[tuple[str, int], str] = {}
    for where, entry in entries:
        for place in entry.worked():
            if place in worked:
                mistakes.add(where, f"place {quote(place)} is worked by {worked[place]} already")
            elif place not in layout.interlockings:
                halt = f"{quote(place)} is a halt, which is worked from a neighbouring station"
                cause = halt if place in layout.railway.places else unknown("place", place, layout.interlockings)
                mistakes.add(where, cause)
            worked.setdefault(place, where)
        for address in entry.addresses():
            if entry.datagrams != (address.scheme is Scheme.UDP):
                mistakes.add(where, f"{address} {'must' if entry.datagrams else 'cannot'} begin with udp:// here")
            if address.spot in spots:
                mistakes.add(where, f"{address} is used by {spots[address.spot]} already")
            spots.setdefault(address.spot, where)
        if where not in mistakes.spoiled:
            for cause in entry.mistakes(layout):
                mistakes.add(where, cause)
    return worked


class _Shaper:
    """Converts key by key, because msgspec stops at the first mistake. An entry that loses a key is spoiled."""

    def __init__(self, folder: Path, mistakes: Mistakes) -> None:
        self._folder, self._mistakes = folder, mistakes

    def table(self, kind: Any, raw: object, where: str) -> object:
        if not isinstance(raw, dict):
            return self._lose(where, f"this must be a table, not {quote(raw)}")
        keys, types = inspect.signature(kind).parameters, get_type_hints(kind, include_extras=True)
        for key in raw:
            if key not in keys:
                self._mistakes.add(where, unknown("key", key, keys))
        values = {key: self._value(types[key], raw[key], where, key) for key in keys if key in raw}
        values = {key: value for key, value in values.items() if value is not _LOST}
        for key, parameter in keys.items():
            if parameter.default is parameter.empty and key not in values:
                if key not in raw:
                    self._lose(where, f"{key} is missing")
                values[key] = None  # So that its places and addresses can still be checked.
        try:
            return kind(**values)
        except ValueError as error:
            return self._lose(where, str(error))

    def _value(self, kind: Any, raw: object, where: str, key: str) -> object:
        if _is_table(kind):
            return self.table(kind, raw, f"{where}, {key}")
        if get_origin(kind) is tuple and _is_table(each := get_args(kind)[0]) and isinstance(raw, list):
            rows = [self.table(each, row, f"{where}, {key} no. {number}") for number, row in enumerate(raw, 1)]
            return tuple(row for row in rows if row is not _LOST)
        try:
            return msgspec.convert(raw, kind, dec_hook=self._address, str_keys=True)
        except msgspec.ValidationError as error:
            cause = str(error).replace("`", "").replace(" | null", "").replace("$", key)
            hint = "; write it in quotes" if cause.startswith("Expected str, got int") else ""
            return self._lose(where, f"{key}: {cause[0].lower()}{cause[1:200]}{hint}")

    def _address(self, _: type, raw: object) -> Address:
        if type(raw) not in (str, int):
            raise ValueError("an address is written in quotes")
        return Address(str(raw), self._folder)

    def _lose(self, where: str, cause: str) -> object:
        self._mistakes.add(where, cause, spoils=[where.partition(",")[0]])
        return _LOST


def _is_table(kind: object) -> bool:
    return isinstance(kind, type) and (issubclass(kind, msgspec.Struct) or is_dataclass(kind))
