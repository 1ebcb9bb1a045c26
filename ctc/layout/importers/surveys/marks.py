"""Decides where each strand has its joints, signals and platforms.

A layout's signal stands at a joint between circuits, and a station's track is one circuit from signal to signal.
Sources say neither, so signals are moved a little, and joints are added and dropped.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from ctc.layout.importers.imported import Account
from ctc.layout.importers.surveys.strands import Strand, Strands
from ctc.layout.importers.surveys.survey import Mast, Port, Stop, Survey

NEAR_M = 50.0  # A signal and a detector that are closer belong together.
SAME_SPOT_M = 5.0
CLEARANCE_M = 30.0
LONGEST_LEG_M = 250.0
PLATFORM_TRACK_M = (100.0, 1200.0)


@dataclass(eq=False)
class Joint:
    """`signals` are by whether they read along the strand."""

    at_m: float
    detectors: list[str] = field(default_factory=list)
    signals: dict[bool, Mast] = field(default_factory=dict)


@dataclass
class Marks:
    """What lies along one strand. `joints` are in order."""

    joints: list[Joint] = field(default_factory=list)
    stops: list[tuple[float, Stop]] = field(default_factory=list)

    def index(self, at_m: float) -> int:
        return bisect_left(self.joints, at_m, key=lambda joint: joint.at_m)

    def near(self, at_m: float, within_m: float) -> list[Joint]:
        """The nearest first."""
        index = self.index(at_m)
        found = (joint for joint in self.joints[max(0, index - 2) : index + 2] if abs(joint.at_m - at_m) <= within_m)
        return sorted(found, key=lambda joint: abs(joint.at_m - at_m))

    def in_automatic_block(self, at_m: float) -> bool:
        """Whether the nearest signals on both sides are all automatic."""
        index = self.index(at_m)
        sides = reversed(self.joints[:index]), self.joints[index:]
        nearest = (next((joint.signals for joint in side if joint.signals), {}) for side in sides)
        return all(signals and all(mast.automatic for mast in signals.values()) for signals in nearest)

    def add(self, at_m: float) -> Joint:
        self.joints.insert(bisect_right(self.joints, at_m, key=lambda each: each.at_m), joint := Joint(at_m))
        return joint


class Marking:
    """`guards` gives the signal that protects a detector, by the detector and the direction along its strand."""

    def __init__(self, survey: Survey, strands: Strands, account: Account) -> None:
        self._survey, self._strands, self._account = survey, strands, account
        self._junctions = {port for each in survey.junctions for way in each.passages for port in way}
        self.on: dict[Strand, Marks] = defaultdict(Marks)
        self.guards: dict[tuple[str, bool], Mast] = {}
        for key, spot in survey.detectors.items():
            strand, at_m, _ = strands.find(spot)
            marks = self.on[strand]
            (marks.near(at_m, SAME_SPOT_M) or [marks.add(at_m)])[0].detectors.append(key)
        for mast in survey.signals:
            self._signal(mast)
        for stop in survey.stops:
            strand, at_m, _ = strands.find(stop.spot)
            self.on[strand].stops.append((at_m, stop))
        if not survey.stops:
            self._guess_platforms()
        for strand in strands.all:
            self._note_guards(self.on[strand])
            self._join_platform_tracks(self.on[strand])
            if survey.detectors:
                self._clear_junctions(strand)

    def _signal(self, mast: Mast) -> None:
        strand, at_m, along = self._strands.find(mast.spot, mast.up)
        marks = self.on[strand]
        free = [joint for joint in marks.near(at_m, NEAR_M) if along not in joint.signals]
        joint = next((each for each in free if each.detectors or abs(each.at_m - at_m) <= SAME_SPOT_M), None)
        if joint is None and self._survey.detectors:
            self._account.assumed("signals that have no detector stand at a joint of their own", mast.id)
        elif joint and abs(joint.at_m - at_m) > SAME_SPOT_M:
            self._account.assumed(f"signals within {NEAR_M:g} m of a detector stand right at it", mast.id)
        (joint or marks.add(at_m)).signals[along] = mast

    def _note_guards(self, marks: Marks) -> None:
        for along in (True, False):
            waiting: Mast | None = None
            for joint in marks.joints[:: 1 if along else -1]:
                waiting = joint.signals.get(along, waiting)
                if waiting and joint.detectors:
                    self.guards |= {(key, along): waiting for key in joint.detectors}
                    waiting = None

    def _guess_platforms(self) -> None:
        """Trains call where they can be held from both sides. Failing any such track, wherever they can be held."""
        survey, tracks = self._survey, defaultdict[int, list[tuple[Strand, float]]](list)
        for strand in self._strands.all:
            ends = [Joint(0.0), *(joint for joint in self.on[strand].joints if joint.signals), Joint(strand.length_m)]
            for low, high in pairwise(ends):
                sides = (low, False, ends[0], strand.first), (high, True, ends[-1], strand.last)
                held = sum(
                    along in joint.signals and not joint.signals[along].automatic for joint, along, _, _ in sides
                )
                ports = [port for joint, _, end, port in sides if joint is end]
                fits = PLATFORM_TRACK_M[0] <= high.at_m - low.at_m <= PLATFORM_TRACK_M[1]
                inside = held == 2 or survey.open_ends.keys().isdisjoint((strand.first, strand.last))
                if held and fits and inside:
                    tracks[held + sum(map(self._is_buffer_stop, ports))].append((strand, (low.at_m + high.at_m) / 2))
        longest = max(self._strands.all, key=lambda strand: strand.length_m)
        place = next(iter(survey.places), survey.name)
        survey.places.setdefault(place, survey.name)
        for strand, at_m in tracks[2] or tracks[1] or [(longest, longest.length_m / 2)]:
            spot = strand.spot(at_m)
            self.on[strand].stops.append((at_m, Stop(place, spot)))
            self._account.assumed("it names no platforms, so it is one station with a platform on these", spot.track)

    def _is_buffer_stop(self, port: Port) -> bool:
        return port not in self._junctions and port not in self._survey.open_ends

    def _join_platform_tracks(self, marks: Marks) -> None:
        """Towards an end with no signal, the last joint stays, since it keeps the track clear of the points."""
        dropped: set[Joint] = set()
        for index in {marks.index(at_m) for at_m, _ in marks.stops}:
            for side in (range(index - 1, 0, -1), range(index, len(marks.joints) - 1)):
                for joint in (marks.joints[each] for each in side):
                    if joint.signals or joint in dropped:
                        break
                    dropped.add(joint)
        for joint in (joint for joint in marks.joints if joint in dropped):
            self._account.left_out("detectors along a platform track, which is one circuit", *joint.detectors)
        marks.joints = [joint for joint in marks.joints if joint not in dropped]

    def _clear_junctions(self, strand: Strand) -> None:
        """Track that a train can stand on must not share the points' circuit."""
        marks, length_m = self.on[strand], strand.length_m
        for port, other, first in ((strand.first, strand.last, True), (strand.last, strand.first, False)):
            if port not in self._junctions:
                continue
            leg_m = min((joint.at_m if first else length_m - joint.at_m for joint in marks.joints), default=length_m)
            stop_m = min((at_m if first else length_m - at_m for at_m, _ in marks.stops), default=length_m)
            whole = not marks.joints and other not in self._junctions
            siding = whole and (leg_m > 2 * CLEARANCE_M or other in self._survey.open_ends)
            if siding or stop_m < leg_m or leg_m > LONGEST_LEG_M:
                clear_m = min(CLEARANCE_M, leg_m / 2, stop_m / 2)
                marks.add(clear_m if first else length_m - clear_m)
                self._account.assumed("where no detector is near points, a joint stands clear of them", port.track)
