"""The part of a layout file that the railway tables also hold: places, sections, classes, areas, priorities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ctc.layout.building.structure import Part, flaws
from ctc.layout.file import schema
from ctc.layout.file.graph_schema import GraphDocument
from ctc.layout.file.mistakes import Mistakes
from ctc.layout.file.schema import Document
from ctc.model.railway import Area, Place, PlaceKind, PriorityRoutes, Railway, Section, TrainClass

_KEYS = {Part.PLACE: "places"}


def read_network(document: Document, mistakes: Mistakes) -> Railway:
    """Raises `BadInput` if places or sections are wrong, since nothing else can then be checked."""
    sections, areas, priorities, local_names = read_lists(document)
    lines_at = {code: section.tracks for section in sections for code in (section.start, section.finish)}
    places = {}
    for row in document.place:
        kind = PlaceKind(row.kind)
        tracks = lines_at.get(row.code, 1) if kind is PlaceKind.HALT else max(1, len(row.tracks))
        if mistakes.claim(row.code, f"place {row.code}"):
            places[row.code] = Place(row.code, row.name, row.local_name, kind, tracks, row.alias)
    classes = read_classes(document.classes, mistakes)
    railway = Railway(document.name, places, sections, classes, areas, priorities, local_names)

    sound = len(places) == len(document.place)
    if sound and len(railway.between) < 2 * len(sections) and not any(f.part is Part.SECTION for f in flaws(railway)):
        mistakes.add("sections", "two sections join the same two places, which needs version 2 of the layout file")
        sound = False
    for flaw in flaws(railway):
        if flaw.column != "tracks" or mistakes.spoiled.isdisjoint(flaw.places):
            mistakes.add(_KEYS.get(flaw.part, flaw.part), flaw.cause)
        sound &= flaw.part not in (Part.PLACE, Part.SECTION) or flaw.column in ("alias", "max_kmh")
    if not sound:
        mistakes.raise_any()
    return railway


def read_classes(rows: Sequence[schema.ClassRow], mistakes: Mistakes) -> dict[str, TrainClass]:
    classes = {}
    for c in rows:
        if c.code in classes:
            mistakes.add(f"class {c.code}", "is defined twice")
        classes[c.code] = TrainClass(c.code, c.name, c.rank, c.weight, c.max_kmh, c.accel, c.brake, c.length_m)
    return classes


def read_lists(
    document: Document | GraphDocument,
) -> tuple[tuple[Section, ...], tuple[Area, ...], tuple[PriorityRoutes, ...], dict[str, str]]:
    sections = tuple(
        Section(row.start, row.from_end, row.to, row.to_end, row.km, row.tracks, row.max_kmh, row.line)
        for row in document.sections
    )
    areas = tuple(Area(row.name, row.local_name, row.desk or row.name, row.places) for row in document.areas)
    priorities = tuple(PriorityRoutes(p.place, p.class_code, p.enters_by, p.tracks) for p in document.priorities)
    names = [*((s.line, s.local_line) for s in document.sections), *((c.name, c.local_name) for c in document.classes)]
    local_names = {name: local for name, local in names if name and local}
    return sections, areas, priorities, local_names


def list_rows(railway: Railway) -> dict[str, Any]:
    """The keys that both versions write alike."""
    return {
        "classes": tuple(
            schema.ClassRow(
                c.code,
                c.name,
                c.rank,
                c.weight,
                c.max_kmh,
                c.accel_ms2,
                c.brake_ms2,
                c.length_m,
                railway.label(c.name).local,
            )
            for c in railway.classes.values()
        ),
        "sections": tuple(
            schema.SectionRow(
                start=s.start,
                from_end=s.start_end,
                to=s.finish,
                to_end=s.finish_end,
                km=s.km,
                tracks=s.tracks,
                max_kmh=s.max_kmh,
                line=s.line_name,
                local_line=railway.label(s.line_name).local,
            )
            for s in railway.sections
        ),
        "areas": tuple(
            schema.AreaRow(name=a.name, local_name=a.local_name, desk=a.desk, places=a.places) for a in railway.areas
        ),
        "priorities": tuple(
            schema.PriorityRow(place=p.place, class_code=p.class_code, enters_by=p.enters_by, tracks=p.tracks)
            for p in railway.priorities
        ),
    }
