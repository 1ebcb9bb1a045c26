"""Paints what surrounds the field: the stations, the hours, the key, and a station's track occupation chart."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from math import ceil, lcm

from ctc.base.text import DAY_S, clock, say
from ui.charts.surface import MIDDLE, Box, Lettering, Pen, Surface, Words, faded
from ui.charts.train_graph.axis import Axis
from ui.charts.train_graph.inks import Inks
from ui.charts.train_graph.plot import HOUR_S, NUMBER_PX, RULE_GAP_PX, paint_time_rules, time_step_s, times
from ui.charts.train_graph.scene import PASSING_S, Frame, Scene, Stay
from ui.charts.train_graph.traces import Kind

LEAST_NUMBER_PX = 7
NAME_PX, ROW_PX, HOURS_PX, KEY_PX, LANE_PX = 11, 12, 20, 20, 26
MOST_SPREAD_PX = 20  # A crowd of names may take this much more height than its stations do.
MOST_NAME_PX = 300
RAILS_PX, KM_PX, TRACKS_PX = 24, 36, 16
KEY_ROW_PX, MOST_KEY_ROWS = 15, 3

Key = list[tuple[Words, Pen]]


def stations_width(lettering: Lettering, axis: Axis) -> int:
    longest = max(lettering.width_of(lettering.worded(each.name), NAME_PX, bold=True) for each in axis.stations)
    return round(min(max(longest, 50), MOST_NAME_PX)) + (KM_PX + TRACKS_PX) * axis.surveyed + RAILS_PX + 8


def station_rows(axis: Axis, frame: Frame) -> list[tuple[int, float]]:
    """The positions that are named, each with the height of its name. Where space is short, the largest are kept."""
    return _station_rows(axis, replace(frame, start_s=0))


@lru_cache(maxsize=4)  # They stay as they are while the graph is panned in time.
def _station_rows(axis: Axis, frame: Frame) -> list[tuple[int, float]]:
    box = frame.box
    wanted = [(at, y) for at, y in enumerate(map(frame.y, axis.km)) if box.top <= y <= box.bottom]
    ends = (0, len(axis.places) - 1)

    def standing(row: tuple[int, float]) -> tuple[bool, bool, int]:
        place = axis.stations[row[0]]
        return row[0] in ends, place.controlled, place.tracks

    kept: list[tuple[int, float]] = []
    for row in sorted(wanted, key=standing, reverse=True):
        tried = sorted([*kept, row])
        spare = [y - index * ROW_PX for index, (_, y) in enumerate(tried)]
        if max(most - each for most, each in zip(accumulate(spare, max), spare, strict=True)) <= MOST_SPREAD_PX:
            kept = tried
    # Names that would overlap are pooled, and each pool is centred on its stations.
    pools: list[tuple[float, int]] = []
    for index, (_, y) in enumerate(kept):
        level, size = y - index * ROW_PX, 1
        while pools and pools[-1][0] > level:
            other, more = pools.pop()
            level, size = (level * size + other * more) / (size + more), size + more
        pools.append((level, size))
    highest, lowest = box.top + ROW_PX / 2, box.bottom - (len(kept) - 0.5) * ROW_PX
    levels = [max(min(level, lowest), highest) for level, size in pools for _ in range(size)]
    return [(at, level + index * ROW_PX) for index, ((at, _), level) in enumerate(zip(kept, levels, strict=True))]


def paint_stations(surface: Surface, axis: Axis, frame: Frame, inks: Inks, left: float, chosen: str | None) -> None:
    """Distance, name and number of tracks, and then the line itself, with one rail or two."""
    palette, box = inks.palette, frame.box
    rails_x, tracks_x = box.left - 7, box.left - RAILS_PX
    names_x = tracks_x - TRACKS_PX * axis.surveyed
    room = names_x - left - KM_PX * axis.surveyed
    surface.clip(Box(left, box.top, box.left - left, box.height))
    for tracks, (upper, lower) in zip(axis.line_tracks, pairwise(map(frame.y, axis.km)), strict=False):
        pen = Pen(palette.warning, 2) if tracks == 1 else Pen(palette.quiet)
        for offset in (0,) if tracks == 1 else (-2, 2):
            surface.line([(rails_x + offset, upper + 1), (rails_x + offset, lower - 1)], pen)
    for at, y in station_rows(axis, frame):
        station, foot = axis.stations[at], y + MIDDLE * NAME_PX
        if station.code == chosen:
            surface.box(Box(left, y - ROW_PX / 2, rails_x - left - 16, ROW_PX), palette.rule)
        surface.line([(tracks_x + 2, y), (rails_x - 4, frame.y(station.km))], Pen(palette.strong_rule, 0.7))
        if axis.surveyed:
            surface.text(left + KM_PX - 4, foot - 0.5, f"{station.km:.1f}", NAME_PX - 2, palette.quiet, "end")
            if station.controlled:
                surface.text(tracks_x, foot - 0.5, str(station.tracks), NAME_PX - 2, palette.quiet, "end")
        bold = station.controlled and station.tracks > 4
        name = surface.shortened(surface.worded(station.name), NAME_PX, room, bold=bold)
        surface.text(
            names_x, foot, name, NAME_PX, palette.ink if station.controlled else palette.quiet, "end", bold=bold
        )
    surface.clip(None)


def paint_hours(surface: Surface, frame: Frame, inks: Inks, top: float, today_s: int | None) -> None:
    """Given when today began, the clock starts again at midnight and the day is named. Otherwise it runs past 24:00."""
    box, palette, foot = frame.box, inks.palette, top + HOURS_PX / 2 + MIDDLE * NAME_PX
    for time_s in times(frame, lcm(time_step_s(frame, 46), time_step_s(frame, RULE_GAP_PX))):
        if box.left - 1 <= (x := frame.x(time_s)) <= box.right + 1:
            words, hour = clock(time_s if today_s is None else time_s % DAY_S)[:5], not time_s % HOUR_S
            surface.text(x, foot, words, NAME_PX, palette.ink if hour else palette.quiet, "middle", bold=hour)
    if today_s is not None:
        day = min(max(int(((frame.start_s + frame.end_s) / 2 - today_s) // DAY_S), -1), 1)
        words = surface.worded((say("Today"), say("Tomorrow"), say("Yesterday"))[day])
        surface.text(box.left - RAILS_PX, foot, words, NAME_PX, palette.quiet, "end")


def key_of(scene: Scene, start_s: float, end_s: float, inks: Inks, proposal: Words | None = None) -> Key:
    """It explains only what is drawn between these times. `proposal` names lines that are laid over the scene."""
    palette, strokes = inks.palette, scene.between(start_s, end_s)
    kinds = {stroke.trace.kind for stroke in strokes}
    names = {Kind.ACTUAL: say("Actual"), Kind.FORECAST: say("Forecast"), Kind.PROPOSAL: say("Proposal")}
    names[Kind.FORMER] = say("Compared with") if Kind.PLAN in kinds else say("Plan")
    entries: Key = [(proposal, inks.pen("", Kind.PROPOSAL))] if proposal else []
    entries += [(words, inks.pen("", kind)) for kind, words in names.items() if kind in kinds]
    if 1 in scene.axis.line_tracks:
        entries.append((say("Single track"), Pen(faded(palette.warning, 60), 10)))
    if any(stroke.trace.stairs for stroke in strokes):
        entries.append((say("Blocking time"), Pen(faded(palette.quiet, 90), 10)))
    warnings = {mark.warning for mark in scene.marks_between(start_s, end_s)}
    if False in warnings:
        entries.append((say("Conflict"), Pen(palette.bad, 6)))
    if True in warnings:
        entries.append((say("Fragile spot"), Pen(palette.warning, 6)))
    classes = inks.in_order(stroke.trace.class_name for stroke in strokes)
    return entries + [(inks.label(name), inks.pen(name)) for name in classes]


def _key_entries(lettering: Lettering, key: Key, width: float) -> Iterator[tuple[int, float, str, Pen]]:
    """Each with its row, and how far along the row it is."""
    row, x = 0, 0.0
    for name, pen in key:
        wide = lettering.width_of(words := lettering.worded(name), NAME_PX) + 19
        if x and x + wide > width:
            row, x = row + 1, 0
        if row < MOST_KEY_ROWS:
            yield row, x, words, pen
        x += wide + 11


def key_height(lettering: Lettering, key: Key, width: float) -> int:
    return KEY_PX + KEY_ROW_PX * max((row for row, *_ in _key_entries(lettering, key, width)), default=0)


def paint_key(surface: Surface, key: Key, inks: Inks, box: Box) -> None:
    for row, along, words, pen in _key_entries(surface, key, box.width):
        x, y = box.left + along, box.top + KEY_PX / 2 + row * KEY_ROW_PX
        surface.line([(x, y), (x + 14, y)], pen)
        surface.text(x + 19, y + MIDDLE * NAME_PX, words, NAME_PX, inks.palette.quiet)


def tracks_height(scene: Scene, place: str | None) -> int:
    return 0 if place is None else LANE_PX * scene.lanes(place) + 6


def stay_boxes(scene: Scene, place: str, frame: Frame) -> Iterator[tuple[Stay, Box]]:
    pitch = (frame.box.height - 6) / scene.lanes(place)
    start_s, end_s = frame.time_s(frame.box.left - 40), frame.end_s + PASSING_S
    for stay in scene.stays(place):
        visit = stay.trace.visits[stay.at]
        if visit.arrival_s <= end_s and start_s <= visit.departure_s:
            left, right = frame.x(visit.arrival_s - PASSING_S), frame.x(visit.departure_s + PASSING_S)
            height = min(8 if visit.stops else 4, 0.7 * pitch)
            yield stay, Box(left, frame.box.top + stay.lane * pitch - 2 - height / 2, max(right - left, 2), height)


def paint_tracks(
    surface: Surface,
    scene: Scene,
    place: str,
    frame: Frame,
    inks: Inks,
    left: float,
    chosen: Collection[Hashable] = (),
) -> None:
    """A row for each track. A thick bar is a stop, and a thin one a train that passes."""
    palette, box, station, size = inks.palette, frame.box, scene.axis.station(place), NUMBER_PX - 1
    pitch = (box.height - 6) / scene.lanes(place)
    surface.box(box, palette.ground)
    surface.text(left + 4, box.top + NAME_PX, surface.worded(station.name), NAME_PX, palette.ink, bold=True)
    for lane in range(1, scene.lanes(place) + 1):
        y, real = box.top + lane * pitch - 2, lane <= station.tracks
        words = surface.worded(say("Track {number}", number=lane) if real else say("No track"))
        if not (lane - 1) % ceil(size / max(pitch, 1)) or not real:
            surface.text(box.left - 6, y + MIDDLE * size, words, size, palette.quiet if real else palette.bad, "end")
        surface.line([(box.left, y), (box.right, y)], Pen(palette.strong_rule if real else palette.bad, 0.7))
    surface.clip(box)
    paint_time_rules(surface, frame, inks)
    free_from: dict[int, float] = {}
    beside = []
    for stay, bar in stay_boxes(scene, place, frame):
        picked = stay.trace.key in chosen
        colour = palette.ink if picked else inks.pen(stay.trace.class_name, stay.trace.kind).colour
        surface.box(bar.grown(1) if picked else bar, colour)
        width = surface.width_of(stay.trace.number, size)
        x = max(bar.middle[0] - width / 2, free_from.get(stay.lane, -1e9))
        if pitch < size + bar.height:
            # Above its bar, a number would lie on the next track's.
            beside.append((stay, bar, colour))
        elif x <= bar.right:
            surface.text(x, bar.middle[1] - 7, stay.trace.number, size, colour)
            free_from[stay.lane] = x + width + 3
    small = min(size, int(pitch) + 1)
    for stay, bar, colour in beside if small >= LEAST_NUMBER_PX else ():
        label = Box(bar.right + 1, bar.middle[1] - pitch / 2, surface.width_of(stay.trace.number, small) + 2, pitch)
        if label.left >= free_from.get(stay.lane, -1e9):
            surface.box(label, palette.ground)
            surface.text(label.left + 1, bar.middle[1] + MIDDLE * small, stay.trace.number, small, colour)
            free_from[stay.lane] = label.right
    surface.clip(None)
