"""The site data of a set of OCS places: their units, and the objects on each."""

from __future__ import annotations

import zlib
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind
from ctc.protocols.ocs.boards import LONGEST_UNIT_ID, Wire, site_data, version_of
from ctc.protocols.ocs.mixing import boundaries
from ctc.protocols.ocs.objects import SiteObject, Subject, objects_of
from ctc.protocols.ocs.packets import FORMS
from ctc.protocols.ocs.units import IPOCS, STANDARD, STATUS_OF, Profile, Unit
from ctc.protocols.ocs.variables import words

MAY_BE_LEFT_OUT = (IndicationKind.FAULT, IndicationKind.BLOCK, IndicationKind.POWER)


@dataclass(frozen=True)
class UnitSetting:
    """A unit that differs from the default, which is one standard unit with all the objects of its place.

    With no `objects`, it takes those that no other unit of the place names. With no `site_data_version`, it has a
    checksum of its objects. `occupied_is_on` suits the current detectors of model railways.

    `wiring` makes it a board of the IPOCS firmware, and gives its objects, its site data and so its version.
    """

    id: str
    place: str
    profile: Profile = STANDARD
    site_data_version: str | None = None
    objects: tuple[str, ...] = ()
    occupied_is_on: bool = False
    wiring: tuple[Wire, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return self.objects or tuple(wire.object for wire in self.wiring)


class BadSite(ValueError):
    """It has the first mistake of each place."""

    def __init__(self, causes: list[str]) -> None:
        super().__init__("; ".join(causes))
        self.causes = causes


class BoardRow(NamedTuple):
    place: str
    unit: str
    site_data_version: str
    site_data: str
    pins: str


class Row(NamedTuple):
    place: str
    unit: str
    site_data_version: str
    object: str
    kind: str
    reports: str
    element: str
    values: str


class Site:
    """`left_out` are the kinds of input that are not fitted, and are taken to be sound. Raises `ValueError`."""

    def __init__(
        self,
        layout: Layout,
        places: Iterable[str],
        units: Iterable[UnitSetting] = (),
        left_out: Collection[IndicationKind] = (),
    ) -> None:
        self.layout = layout
        self.units_at: dict[str, list[Unit]] = {place: [] for place in places}
        self.units: dict[str, Unit] = {}
        self.place_of_unit: dict[str, str] = {}
        self.objects: dict[str, SiteObject] = {}
        self.unit_of: dict[str, Unit] = {}
        self.objects_for: dict[tuple[Subject, str], list[SiteObject]] = {}
        self.boards: list[BoardRow] = []
        if vital := [lamp for lamp in left_out if lamp not in MAY_BE_LEFT_OUT]:
            raise ValueError(f"only {', '.join(MAY_BE_LEFT_OUT)} inputs may be left out, not {vital[0]}")
        if strangers := [place for place in self.units_at if place not in layout.interlockings]:
            raise ValueError(f"{strangers[0]} is not a controlled place of this railway")
        self.boundaries = boundaries(layout, self.units_at)
        settings = defaultdict(list)
        for setting in units:
            if setting.place not in self.units_at:
                raise ValueError(f"unit {setting.id} is at {setting.place}, which is not an OCS place")
            settings[setting.place].append(setting)
        causes = []
        for place in self.units_at:
            lines = [each.line for each in self.boundaries.values() if each.place == place]
            fitted = [each for each in objects_of(layout, place, lines) if each.subject not in left_out]
            try:
                self._share_out(place, fitted, settings[place] or [UnitSetting(f"unit-{place}", place)])
            except ValueError as error:
                causes.append(str(error))
        if causes:
            raise BadSite(causes)
        if clashes := [name for name in self.units if self.unit_of.get(name, self.units[name]).id != name]:
            raise ValueError(f"{clashes[0]} is the name of a unit, and of another unit's object")

    def objects_at(self, place: str) -> list[SiteObject]:
        return [self.objects[name] for unit in self.units_at[place] for name in unit.objects]

    def rows(self) -> list[Row]:
        return [
            Row(self.place_of_unit[unit.id], unit.id, unit.site_data_version, *_cells(self.objects[name]))
            for unit in self.units.values()
            for name in unit.objects
        ]

    def _share_out(self, place: str, fitted: list[SiteObject], settings: list[UnitSetting]) -> None:
        left = {each.name: each for each in fitted}
        if len(left) < len(fitted):
            raise ValueError(f"two objects at {place} would have the same name")
        for setting in sorted(settings, key=lambda setting: not setting.names):
            for name, count in Counter(setting.names).items():
                if name not in left or count > 1:
                    raise ValueError(f"unit {setting.id}: {name} is not an object at {place}, or is named twice")
            self._add(setting, {name: _fit(left.pop(name), setting) for name in setting.names or list(left)})
        if left:
            raise ValueError(f"no unit at {place} has {', '.join(left)}")

    def _add(self, setting: UnitSetting, objects: Mapping[str, SiteObject]) -> None:
        if setting.id in self.units:
            raise ValueError(f"two units are called {setting.id}")
        version = self._add_board(setting, objects) if setting.wiring else setting.site_data_version
        if version is None:
            listing = "\n".join("\t".join(_cells(objects[name])) for name in sorted(objects))
            version = f"{zlib.crc32(listing.encode()):08x}"
        unit = Unit(setting.id, version, {name: each.kind for name, each in objects.items()}, setting.profile)
        self.units[unit.id] = unit
        self.units_at[setting.place].append(unit)
        self.place_of_unit[unit.id] = setting.place
        for name, each in objects.items():
            self.objects[name], self.unit_of[name] = each, unit
            self.objects_for.setdefault((each.subject, each.element), []).append(each)

    def _add_board(self, setting: UnitSetting, objects: Mapping[str, SiteObject]) -> str:
        """Gives its site data version."""
        if setting.profile is not IPOCS:
            raise ValueError(f'unit {setting.id}: wiring is only for profile = "{IPOCS.name}"')
        if setting.objects or setting.site_data_version is not None:
            raise ValueError(f"unit {setting.id}: wiring gives the objects and the site_data_version; leave both out")
        if len(setting.id.encode()) > LONGEST_UNIT_ID:
            raise ValueError(f"unit {setting.id}: a board keeps an id of at most {LONGEST_UNIT_ID} bytes")
        detectors = [
            name for name, each in objects.items() if each.subject is IndicationKind.TRACK and setting.occupied_is_on
        ]
        try:
            data = site_data(setting.wiring, {name: each.kind for name, each in objects.items()}, detectors)
        except ValueError as error:
            raise ValueError(f"unit {setting.id}: {error}") from None
        pins = "; ".join(f"{' '.join(map(str, wire.pins))}: {wire.object}" for wire in setting.wiring)
        self.boards.append(BoardRow(setting.place, setting.id, version_of(data), data.hex(" ").upper(), pins))
        return version_of(data)


def _fit(site_object: SiteObject, setting: UnitSetting) -> SiteObject:
    if site_object.subject is IndicationKind.TRACK and setting.occupied_is_on:
        return site_object.inverted()
    return site_object if STATUS_OF[site_object.kind] in setting.profile.packets else site_object.generic()


def _cells(each: SiteObject) -> tuple[str, str, str, str, str]:
    named = FORMS[STATUS_OF[each.kind]].variables[0].meanings
    assert named is not None
    values = "; ".join(f"{words(named(value))}: {' or '.join(states)}" for value, states in each.meanings.items())
    return each.name, each.kind.value, each.subject.value, each.element, values
