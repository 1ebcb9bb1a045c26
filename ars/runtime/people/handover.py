"""What the next dispatcher has to know about an area."""

from __future__ import annotations

from collections.abc import Iterator

from ars.centre import Centre
from ars.runtime.people.items import Item, Kind
from ars.runtime.people.territory import Territory, held_at
from ctc.base.text import Text, say, wall_clock
from ctc.model.alarms import Severity
from ctc.model.messages import IndicationKind, State


def open_items(centre: Centre, territory: Territory, area: str) -> tuple[Item, ...]:
    return tuple(item for element, item in _everywhere(centre) if not element or area in territory.areas_of(element))


def _everywhere(centre: Centre) -> Iterator[tuple[str, Item]]:
    """Each with the element or place that it is at. The centre's own alarms are at none."""
    traffic, reasons = centre.traffic, centre.traffic.blocks
    name, lamps = traffic.layout.describe, traffic.picture.lamps
    blocked = [segment for segment, state in lamps[IndicationKind.BLOCK].items() if state in (State.PENDING, State.ON)]
    for segment in dict.fromkeys([*blocked, *reasons]):
        text = say("{track} is blocked", track=name(segment))
        if reason := reasons.get(segment):
            text = say("{subject} ({detail})", subject=text, detail=reason)
        yield segment, Item(f"block {segment}", Kind.BLOCK, text)
    for working in traffic.workings.values():
        for place, until_s in held_at(working, traffic.now_s) if working.holds else ():
            train, at = working.number, name(place)
            text = say("{train} is held at {place}", train=train, place=at)
            if until_s is not None:
                text = say("{train} is held at {place} until {time}", train=train, place=at, time=wall_clock(until_s))
            yield place, Item(f"hold {train} {place}", Kind.HOLD, text)
    for alarm in sorted(traffic.alarms.all, key=lambda alarm: -alarm.severity):
        if alarm.active or not alarm.acknowledged:
            yield alarm.place, Item(f"alarm {alarm.id}", Kind.ALARM, alarm.text, alarm.severity > Severity.NOTICE)
    for lamp, state, words in (
        (IndicationKind.MODE, State.LOCAL, say("{place} is worked from its own panel")),
        (IndicationKind.MODE, State.CENTRAL, say("routes at {place} are set by hand")),
        (IndicationKind.SHUNT, State.ON, say("{place} is shunting")),
        (IndicationKind.MAINTENANCE, State.ON, say("{place} is under maintenance")),
    ):
        for place in (place for place, shown in lamps[lamp].items() if shown is state):
            yield place, Item(f"{lamp} {place}", Kind.SETTING, Text(words.template, (("place", name(place)),)))
    for signal in traffic.manual_signals:
        yield signal, Item(f"manual {signal}", Kind.SETTING, say("{signal} is worked by hand", signal=name(signal)))
    for route in traffic.stored:
        yield route.id, Item(f"stored {route.id}", Kind.SETTING, say("{route} is stored", route=name(route.id)))
