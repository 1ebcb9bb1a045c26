"""Reads the infrastructure of a railML 2 file, versions 2.0 to 2.5."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from math import inf
from pathlib import Path

from defusedxml.ElementTree import DefusedXMLParser

from ctc.base.files import refuse
from ctc.base.markup import feed_xml
from ctc.base.values import Range, quote
from ctc.layout.importers.imported import Account
from ctc.layout.importers.surveys.survey import (
    LONGEST_TRACK_M,
    Junction,
    Mast,
    Passage,
    Port,
    Reach,
    Spot,
    Stop,
    Survey,
)

MOST_ELEMENTS = 500_000
MOST_DEPTH = 40
SLACK_M = 1.0
NO_LIMIT_KMH = 999  # Before version 2.3, this stood for "end".
METRES, SPEED, SLOPE = Range(-LONGEST_TRACK_M, 100 * LONGEST_TRACK_M), Range(0, 9999), Range(-200, 200)
STOP_SIGNALS = ("main", "combined")
OTHER_SIGNALS = ("speed", "etcs", "levelCrossing", "gsm-r", "catenary", "line", "milepost", "braking", "baliseGroup")
READ = ("signal", "trainDetector", "trackCircuitBorder", "speedChange", "gradientChange", "platformEdge")


@dataclass(eq=False)
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list[_Element] = field(default_factory=list)

    def __getitem__(self, key: str) -> str:
        return self.attributes.get(key, "").strip()

    def __str__(self) -> str:
        return f"{self.tag}{' ' + quote(self['id']) if self['id'] else ''} at line {self.line}"

    @property
    def id(self) -> str:
        return self["id"] or f"{self.tag}{self.line}"

    def all(self, *tags: str) -> Iterator[_Element]:
        for child in self.children:
            if child.tag in tags:
                yield child
            else:
                yield from child.all(*tags)

    def one(self, *tags: str) -> _Element | None:
        return next(self.all(*tags), None)


class _Tree:
    """Elements with their lines, and without namespaces, which differ from version to version."""

    def __init__(self, path: Path) -> None:
        self.parser = DefusedXMLParser(target=self, forbid_dtd=True)
        self.top = _Element("", {}, 0)
        self._path, self._open, self._count = path, [self.top], count(1)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if next(self._count) > MOST_ELEMENTS or len(self._open) > MOST_DEPTH:
            raise refuse(self._path, f"the XML is past the limit of {MOST_ELEMENTS:,} elements, {MOST_DEPTH} deep")
        element = _Element(tag.rpartition("}")[2], attributes, int(self.parser.parser.CurrentLineNumber))
        self._open[-1].children.append(element)
        self._open.append(element)

    def end(self, _tag: str) -> None:
        self._open.pop()


def read_railml(text: str, account: Account) -> Survey:
    tree = _Tree(account.path)
    feed_xml(account.path, text, tree.parser)
    root = tree.top.children[0]
    if root.tag.lower() not in ("railml", "infrastructure"):
        raise refuse(account.path, f"this XML is not railML: it begins with {quote(root.tag)}")
    if root["version"].startswith("3") or root.one("netElement"):
        raise refuse(account.path, "this is railML 3, and only railML 2 is read; export it as version 2.2 to 2.5")
    infrastructure = tree.top.one("infrastructure")
    if infrastructure is None or not infrastructure.one("track"):
        raise refuse(account.path, "the railML has no infrastructure with tracks")
    for part in root.children:
        if part.tag in ("timetable", "rollingstock"):
            account.left_out("parts of the file other than its infrastructure", part.tag)
    reader = _Reader(infrastructure, account)
    account.check()
    reader.shapes(infrastructure, {each["ref"]: each for each in root.all("trackElementVis")})
    return reader.survey


class _Reader:
    def __init__(self, infrastructure: _Element, account: Account) -> None:
        self._account, self.survey = account, Survey(account.path.stem)
        self._origin_m: dict[str, float] = {}
        self._turns = count()
        self._owner: dict[str, tuple[str, _Element, _Element]] = {}  # Of each connection: its track, parent and self.
        self._cuts: dict[_Element, tuple[Port, Port]] = {}
        self._profiles = {
            group.id: min(
                (self._number(speed, "vMax", SPEED) for speed in group.all("speed") if speed["vMax"]), default=inf
            )
            for group in infrastructure.all("infraAttributes")
        }
        self._names = {ocp.id: ocp["name"] or ocp["code"] or ocp.id for ocp in infrastructure.all("ocp")}
        tracks = [track for track in infrastructure.all("track") if self._measure(track)]
        account.check()
        for track in tracks:
            self._note_connections(track)
        account.check()
        for track in tracks:
            self._ends(track)
            for switch in track.all("switch"):
                self._switch(switch)
            for crossing in track.all("crossing"):
                self._crossing(crossing)
            self._lineside(track)
            self._stops(track)
            self._speeds(track)
            self._gradients(track)
        if not self.survey.places and len(self._names) == 1:
            self.survey.places |= self._names

    def shapes(self, infrastructure: _Element, drawn: dict[str, _Element]) -> None:
        """The file's own drawing tells which side a turnout leaves on. Failing that, its mileage gives an order."""
        for track in infrastructure.all("track"):
            found = []
            for element in track.all("trackBegin", "trackEnd", "switch", "crossing", "signal"):
                position = drawn[element.id].one("position") if element.id in drawn else None
                x, y = (position["x"], position["y"]) if position else ("" if drawn else element["absPos"], "0")
                with suppress(ValueError):
                    figures = float(element["pos"]) - self._origin_m[track.id], float(x), float(y)
                    found += [figures] if all(abs(each) < METRES.most for each in figures) else []
            if found:
                self.survey.shapes[track.id] = sorted(found)

    def _number(self, element: _Element, key: str, allowed: Range) -> float:
        try:
            if (value := float(element[key])) in allowed:
                return value
        except ValueError:
            pass
        cause = f"{key} is {quote(element[key])}, which is not {allowed}" if element[key] else f"it has no {key}"
        self._account.mistake(str(element), cause)
        return 0.0

    def _spot(self, track: str, element: _Element, *, strict: bool = True) -> Spot:
        at_m, length_m = self._number(element, "pos", METRES) - self._origin_m[track], self.survey.tracks[track]
        if strict and not -SLACK_M <= at_m <= length_m + SLACK_M:
            cause = f"it is at {at_m:g} m along track {quote(track)}, which is {length_m:g} m long"
            self._account.mistake(str(element), cause)
        return Spot(track, min(max(0.0, at_m), length_m))

    def _measure(self, track: _Element) -> bool:
        begin, end = track.one("trackBegin"), track.one("trackEnd")
        if begin is None or end is None:
            self._account.mistake(str(track), f"it has no {'trackEnd' if begin else 'trackBegin'}")
            return False
        if track.id in self.survey.tracks:
            self._account.mistake(str(track), "another track has the same id")
        self._origin_m[track.id] = self._number(begin, "pos", METRES)
        self.survey.tracks[track.id] = self._number(end, "pos", METRES) - self._origin_m[track.id]
        if self.survey.tracks[track.id] not in Range(0, LONGEST_TRACK_M):
            cause = f"its length is {self.survey.tracks[track.id]:g} m, which is not from 0 to {LONGEST_TRACK_M:,.0f}"
            self._account.mistake(str(track), cause)
        return True

    def _note_connections(self, track: _Element) -> None:
        parents = list(track.all("trackBegin", "trackEnd", "switch", "crossing"))
        # Of switches at one spot, those that bring a track in come first, so that it can reach those that lead off.
        for parent in sorted(parents, key=lambda each: all(c["orientation"] != "incoming" for c in each.children)):
            if parent.tag in ("switch", "crossing"):
                spot, turn = self._spot(track.id, parent), next(self._turns)
                self._cuts[parent] = Port(*spot, False, turn), Port(*spot, True, turn)
            for connection in parent.all("connection"):
                if self._owner.setdefault(connection.id, (track.id, parent, connection))[2] is not connection:
                    self._account.mistake(str(connection), "another connection has the same id")

    def _partner(self, connection: _Element) -> tuple[str, _Element, _Element] | None:
        found = self._owner.get(connection["ref"])
        if found is None:
            self._account.mistake(str(connection), f"it refers to {quote(connection['ref'])}, which is no connection")
        elif found[2]["ref"] != connection.id or found[2] is connection:
            cause = f"it refers to {quote(connection['ref'])}, which does not refer back to it"
            self._account.mistake(str(connection), cause)
            return None
        return found

    def _ends(self, track: _Element) -> None:
        for end in track.all("trackBegin", "trackEnd"):
            port = self.survey.end(track.id, first=end.tag == "trackBegin")
            if connections := list(end.all("connection")):
                if len(connections) > 1:
                    self._account.mistake(str(end), "it has more than one connection; a branch needs a switch")
                partner = self._partner(connections[0])
                if partner and partner[1] not in self._cuts and connections[0].id < partner[2].id:
                    other = self.survey.end(partner[0], first=partner[1].tag == "trackBegin")
                    self.survey.junctions.append(Junction(connections[0].id, "", ((port, other),)))
            elif end.one("bufferStop"):
                self.survey.buffer_stops.add(port)
            elif beyond := end.one("openEnd", "macroscopicNode"):
                self.survey.open_ends[port] = beyond["name"] or self._names.get(beyond["ocpRef"]) or beyond.id

    def _branch(self, connection: _Element) -> Port | None:
        """Where the track begins that a switch or a crossing leads to."""
        partner = self._partner(connection)
        if partner is None:
            return None
        track, parent, other = partner
        if parent not in self._cuts:
            return self.survey.end(track, first=parent.tag == "trackBegin")
        between = "~".join(sorted((connection.id, other.id)))  # Two switches that touch have no track between them.
        self.survey.tracks[between] = 0.0
        return self.survey.end(between, first=connection.id < other.id)

    def _switch(self, switch: _Element) -> None:
        below, above = self._cuts[switch]
        straight: list[Passage] = []
        turning: list[Passage] = []
        for connection in switch.all("connection"):
            if connection["orientation"] not in ("incoming", "outgoing"):
                cause = f"its orientation is {quote(connection['orientation'])}, and must be incoming or outgoing"
                self._account.mistake(str(connection), cause)
            elif branch := self._branch(connection):
                normal = (
                    connection["course"] == (switch["normalPosition"] or "straight") != switch["trackContinueCourse"]
                )
                toe = below if connection["orientation"] == "outgoing" else above
                (straight if normal else turning).append((toe, branch))
        if not switch.one("connection"):
            self._account.left_out("switches that lead nowhere", switch.id)
        passages = (*straight, (below, above), *turning)
        self.survey.junctions.append(Junction(switch.id, switch["name"] or switch["code"], passages))

    def _crossing(self, crossing: _Element) -> None:
        below, above = self._cuts[crossing]
        connections = sorted(crossing.all("connection"), key=lambda each: each["orientation"] != "incoming")
        partners = [self._owner.get(connection["ref"]) for connection in connections]
        twins = {partner[1] for partner in partners if partner}
        if len(twins) == 1 and (twin := twins.pop()).tag == "crossing" and twin is not crossing and partners[0]:
            # Both tracks run through, and each has its own element for the one crossing.
            if self._cuts[twin][0].turn < below.turn:
                return
            alike = partners[0][2]["orientation"] == connections[0]["orientation"]
            branches: list[Port | None] = list(self._cuts[twin][:: 1 if alike else -1])
        else:
            branches = [self._branch(connection) for connection in connections]
        passages: list[Passage] = [(below, above)]
        if len(branches) != 2:
            self._account.mistake(str(crossing), f"it needs 2 connections, and has {len(branches)}")
        elif branches[0] and branches[1]:
            slips = {"simpleSwitchCrossing": 1, "doubleSwitchCrossing": 2}.get(crossing["type"], 0)
            passages += [(branches[0], branches[1]), (branches[0], above), (below, branches[1])][: 1 + slips]
            if slips == 1:
                self._account.assumed("a single slip leads from its incoming branch onto its own track", crossing.id)
        self.survey.junctions.append(Junction(crossing.id, crossing["name"] or crossing["code"], tuple(passages)))

    def _lineside(self, track: _Element) -> None:
        for signal in track.all("signal"):
            if signal["type"] not in STOP_SIGNALS and (signal["type"] or signal.one(*OTHER_SIGNALS)):
                self._account.left_out("signals and boards other than main signals", signal["name"] or signal.id)
            elif signal["dir"] not in ("up", "down"):
                self._account.left_out("signals whose dir is neither up nor down", signal["name"] or signal.id)
            else:
                spot, name, up = self._spot(track.id, signal), signal["name"] or signal["code"], signal["dir"] == "up"
                self.survey.signals.append(Mast(signal.id, name, spot, up, signal["function"] == "blocking"))
        for detector in track.all("trainDetector", "trackCircuitBorder"):
            key = detector.id if detector.id not in self.survey.detectors else f"{detector.id}.{detector.line}"
            self.survey.detectors[key] = self._spot(track.id, detector)
        groups = [group for holder in track.all("trackElements", "ocsElements") for group in holder.children]
        for tag in Counter(element.tag for group in groups for element in group.children):
            if tag not in READ:
                self._account.left_out("elements of these kinds", tag)

    def _stops(self, track: _Element) -> None:
        """A platform says best where trains stop. A place that has none on this track is at its cross section."""
        found: dict[str, Stop] = {}
        for element in (*track.all("platformEdge"), *track.all("crossSection")):
            place, spot = element["ocpRef"], self._spot(track.id, element, strict=False)
            if not place and element.tag == "platformEdge":
                self._account.left_out("platform edges with no ocpRef", element.id)
            elif place and place not in found:
                if element.tag == "platformEdge" and element["length"]:
                    middle_m = spot.at_m + self._number(element, "length", METRES) / 2
                    spot = Spot(track.id, min(max(0.0, middle_m), self.survey.tracks[track.id]))
                name = element["name"] if element.tag == "platformEdge" else element["ocpTrackID"]
                found[place] = Stop(place, spot, name or track["name"])
                self.survey.places.setdefault(place, self._names.get(place, place))
        self.survey.stops += found.values()

    def _speeds(self, track: _Element) -> None:
        """Each holds onwards in its own direction. Of several kinds of train, the slowest gives the figure."""
        changes: dict[bool, dict[float, float]] = defaultdict(dict)
        for change in track.all("speedChange"):
            kmh = inf if change["vMax"] == "end" else self._number(change, "vMax", SPEED)
            kmh = min(kmh, self._profiles.get(change["profileRef"], inf))
            at_m = self._spot(track.id, change, strict=False).at_m
            if kmh < 1:
                self._account.left_out("speed limits of 0", change.id)
                continue
            for up in {"up": (True,), "down": (False,)}.get(change["dir"], (True, False)):
                changes[up][at_m] = min(kmh, changes[up].get(at_m, inf))
        for up, limits in changes.items():
            marks = sorted(limits, reverse=not up)
            for at_m, until_m in zip(marks, [*marks[1:], self.survey.tracks[track.id] * up], strict=True):
                if limits[at_m] < NO_LIMIT_KMH:
                    self.survey.speeds.append(Reach(track.id, min(at_m, until_m), max(at_m, until_m), up, limits[at_m]))

    def _gradients(self, track: _Element) -> None:
        slopes = {
            self._spot(track.id, change, strict=False).at_m: self._number(change, "slope", SLOPE)
            for change in track.all("gradientChange")
            if change["dir"] != "down"
        }
        marks = sorted(slopes)
        for at_m, until_m in zip(marks, [*marks[1:], self.survey.tracks[track.id]], strict=False):
            self.survey.gradients.append(Reach(track.id, at_m, until_m, True, slopes[at_m]))
