"""Control areas and desks. A command is taken only from the desk that has the area concerned (specification 4.4.5).

The centre holds only the areas that have been handed over, so its journal is the record of who had what. A line
between two areas is worked from either end, except that a block is lifted only from the end that reports it.
"""

from __future__ import annotations

from collections.abc import Mapping

from ars.centre import Centre
from ars.desk import commands as c
from ars.runtime.people.roles import GIVEN_BY, Login, Role
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.text import Name, Text, say
from ctc.layout.layout import Layout

# Specification 3.3.3 and 3.3.4: 4 supervisors' desks, and 17 dispatchers' for Taiwan's 13 areas.
SPARE_DESKS = tuple(f"Spare {number}" for number in range(1, 5))
SUPERVISORS_DESKS = tuple(f"Supervisor {number}" for number in range(1, 5))


class Territory:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        areas = layout.areas
        self.areas = {area.name: area for area in areas}
        self.desks = tuple(dict.fromkeys([*(area.desk for area in areas), *SPARE_DESKS, *SUPERVISORS_DESKS]))
        self._area_at = {place: area.name for area in areas for place in area.places}
        for code, tracks in layout.tracks_at.items():  # A station may be part of a neighbour's interlocking.
            self._area_at.setdefault(code, self._area_at[tracks[0].place])
        self._ends = {
            key: tuple(self._area_at[end.place] for end in (line.start, line.finish) if end)
            for line in layout.lines.values()
            for key in (line.id, *(halt for halt, _ in line.halts), *(block.circuit for block in line.blocks))
        }

    def holders(self, handed_over: Mapping[str, str]) -> dict[str, str]:
        """The desk of each area."""
        return {name: handed_over.get(name, area.desk) for name, area in self.areas.items()}

    def desks_for(self, role: Role) -> tuple[str, ...]:
        if role is Role.DISPATCHER:
            return tuple(desk for desk in self.desks if desk not in SUPERVISORS_DESKS)
        return self.desks if role is Role.SUPERVISOR else ()

    def label(self, area: str) -> Name:
        return Name(area, self.areas[area].local_name)

    def areas_of(self, element: str) -> tuple[str, ...]:
        """Where an element, a number window or a place is. There is none for what the railway does not have."""
        if window := self._layout.windows.get(element):
            element = window.segment
        if element in self._ends:
            return self._ends[element]
        area = self._area_at.get(self._layout.place_of.get(element, element))
        return (area,) if area else ()

    def objection(self, centre: Centre, login: Login, command: c.Command | c.SimulatorCommand) -> Text | None:
        """Why this person may not give this command now."""
        if barred := role_objection(login.role, command):
            return barred
        if isinstance(command, c.SimulatorCommand | c.SetDelayThreshold | c.ReportPower):
            return None
        elements = self._elements(centre, command)
        if login.role is Role.TECHNICIAN:
            return say("a technician acknowledges only the centre's own alarms") if any(elements) else None
        holders = self.holders(centre.desks)
        for areas in filter(None, map(self.areas_of, elements)):
            if all(holders[area] != login.desk for area in areas):
                return say("area {area} is worked from {desk}", area=self.label(areas[0]), desk=holders[areas[0]])
        if login.desk in holders.values() or (isinstance(command, c.Acknowledge) and login.role is Role.SUPERVISOR):
            return None
        return say("this desk has no area")

    def _elements(self, centre: Centre, command: c.Command) -> list[str]:
        if isinstance(command, c.SetOptimising | c.AreaAutomatic):
            return list(self.areas[command.area].places if command.area in self.areas else ())
        if isinstance(command, c.AnswerAdvice):
            return [advice.place] if (advice := centre.adviser.advice.get(command.advice)) else []
        return _elements(centre.traffic, command)


def role_objection(role: Role, command: object) -> Text | None:
    if role in GIVEN_BY.get(type(command), ()):
        return None
    return say("the role {role} may not give this command", role=role.value)


def held_at(working: Working, now_s: float) -> list[tuple[str, int | None]]:
    """The places where a train is still to be held, each with the end of the hold."""
    if working.run is None or not working.active:
        return []
    return [
        (working.call_place(index - 1), until_s)
        for index, until_s in working.holds.items()
        if index > working.at and (until_s is None or until_s > now_s)
    ]


def _elements(traffic: Traffic, command: c.Command) -> list[str]:
    """All that a command acts on. One that names no place acts where its train is."""
    match command:
        case c.SetRoutes(routes):
            return list(routes)
        case c.CancelRoute(key) | c.Follow(key) | c.SignalAutomatic(key) | c.StoreRoute(key) | c.UnstoreRoute(key):
            return [key]
        case c.ThrowPoints(key) | c.Permit(element=key) | c.SetMode(key) | c.BlockSegment(key) | c.VouchDirection(key):
            return [key]
        case c.HoldTrain(place=key) | c.AddStop(place=key) | c.SkipStop(place=key) | c.TurnShort(place=key):
            return [key]
        case c.MoveMeet(place=key) | c.ChangeTrack(track=key) | c.InsertNumber(window=key) | c.VouchClear(key):
            return [key]
        case c.LiftBlock(segment) | c.ReviseBlock(segment):
            return [traffic.layout.place_of.get(segment, "")]
        case c.AddTrain(stops=stops):
            return list(stops[:1])
        case c.MoveNumber(train, window):
            return [_position(traffic, train), window]
        case c.SwapNumbers(train, other):
            return [_position(traffic, train), _position(traffic, other)]
        case c.TrainAutomatic(train) | c.ChangeNumber(train) | c.DeleteNumber(train) | c.CancelTrain(train):
            return [_position(traffic, train)]
        case c.UseRadio(train):
            return [_position(traffic, train)]
        case c.ReleaseTrain(train):
            holds = held_at(working, traffic.now_s) if (working := traffic.workings.get(train)) else []
            return [place for place, _ in holds] or [_position(traffic, train)]
        case c.NextWorking(train):
            run = working.run if (working := traffic.workings.get(train)) else None
            return [run.running.train.calls[-1].place if run else _position(traffic, train)]
        case c.Acknowledge(alarm):
            return [traffic.alarms.all[alarm].place] if 0 <= alarm < len(traffic.alarms.all) else []
    raise LookupError(f"{type(command).__name__} has no territory")


def _position(traffic: Traffic, number: str) -> str:
    if (working := traffic.workings.get(number)) is None:
        return ""
    if working.tracked:
        return working.tracked.position()[0].id
    return working.place or (working.booked.calls[0].place if working.booked else "")
