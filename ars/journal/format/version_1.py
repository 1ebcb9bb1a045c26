"""Upgrades the state in a version 1 recording to the facts of version 2.

Version 1 stored the insides of its centre, and recovered by running that centre again over the records since. This
reads both as plain data and gives plain data, so it imports nothing of the product and never has to change.

The checkpoint gives everything. The records after it give what the desks were shown and what dispatchers asked for,
but not the orders of trains. So if any train has moved or been replanned since, the paths are left to be found again.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf
from typing import Any

import msgspec

Data = dict[str, Any]

_DAY_S = 86_400
_NEVER_S = -1e9
_STATION_ORDERS = ("mode", "shunt", "maintenance", "call", "follow")
_SETTINGS = {
    "direction": ("forward", "backward"),
    "points": ("reverse",),
    "route": ("locked",),
    "mode": ("central", "local"),
    **dict.fromkeys(("shunt", "maintenance", "call", "follow", "departure"), ("on",)),
}
_PATH = ("segment", "forward", "routes", "behind", "granted", "made_s")


@dataclass
class _Train:
    state: Data
    booking: Data | None = None
    position: Data | None = None
    visits: list[Data] = field(default_factory=list)
    timing: list[Data] = field(default_factory=list)

    @property
    def calls(self) -> list[Data]:
        booking = self.booking or {"train": {"calls": []}}
        calls: list[Data] = (booking.get("diverted") or booking.get("changed") or booking["train"])["calls"]
        return calls

    def visit_to(self, place: str, first: int) -> Data | None:
        ahead = (visit for visit in self.visits[max(0, first) :] if not visit["onward"])
        return next((visit for visit in ahead if self.calls[visit["call"]]["place"] == place), None)


class Version1:
    def __init__(self, header: Data, saved: Data) -> None:
        self._layout, centre = header["layout"], saved["centre"]
        self._stations = {track["place"] for track in self._layout["tracks"].values()}
        self._timing = msgspec.msgpack.decode(zlib.decompress(saved["timings"]))
        state = centre["attributes"]
        self._lamps = {
            (lamp, element): shown
            for lamp, states in state["traffic.picture.lamps"].items()
            for element, shown in states.items()
            if shown != "unknown"
        }
        self._settings = {
            "manual_signals": list(state["traffic.manual_signals"]),
            "stored_routes": state["traffic.stored"],
            "block_reasons": list(state["manual.block_reasons"].items()),
            "delay_thresholds_s": list(state["monitor.thresholds_s"].items()),
            "desks": list(state["desks"].items()),
            "optimising": list(state["adviser.modes"].items()),
        }
        self._policy, self._told = header["policy"], list(saved["messages"])
        self._alarms = {alarm["id"]: alarm for alarm in state["traffic.alarms.all"]}
        self._decisions, self._radios = list(state["traffic.decisions"]), dict(state["radios"])
        self._following, self._outages = dict(state["manual.following"]), set(state["_equipment._outages"])
        self._own_routes, self._strays = set(state["traffic.own_routes"]), state["traffic.tracker.strays"]
        self._pending = list(state["traffic.picture.pending"].values())
        self._waiting = {(train := centre["trains"][index])["number"]: train for index in state["rollover.waiting"]}
        self._incidents: list[Data] = []
        self._command: Data = {}
        self._paths_hold = True
        self._trains = _Checkpoint(header, centre, self._timing, self._stations).trains()

    def look_back(self, records: list[Any]) -> None:
        """Of the records before the checkpoint, only the instructor's still matter."""
        for kind, _, *fields in records:
            if kind == "Instructed" and fields[2]["outcome"] == "accepted":
                if fields[0]["type"] == "Inject":
                    self._incidents.append(fields[0]["incident"])
                elif fields[0]["type"] == "Repair" and fields[0]["incident"] in self._incidents:
                    self._incidents.remove(fields[0]["incident"])

    def follow(self, records: list[Any]) -> None:
        self.look_back(records)
        for kind, time_s, *fields in records:
            if kind == "Received":
                self._command = {}
            elif kind == "Commanded" and fields[2]["outcome"] == "accepted":
                self._commanded(fields[0])
            elif kind == "Sent":
                for order in fields[0]:
                    self._sent(
                        order, time_s, by_hand=fields[2] is not None and self._command.get("type") == "SetRoutes"
                    )
            elif kind == "Shown":
                self._shown(fields[0], time_s)

    def _commanded(self, command: Data) -> None:
        self._command, train = command, self._trains.get(command.get("train", ""))
        match command["type"]:
            case "HoldTrain" if train and (visit := train.visit_to(command["place"], train.state["reached"])):
                train.visits[visit["index"] + 1] |= {"held": True, "held_until_s": command["until_s"]}
            case "ReleaseTrain" if train:
                for each in train.visits:
                    each |= {"held": False, "held_until_s": None}
            case "ChangeTrack" if train:
                place = self._layout["tracks"][command["track"]]["place"]
                if visit := train.visit_to(place, train.state["reached"] + 1):
                    visit["required"] = [command["track"]]
            case "NextWorking" if train:
                train.state["forms"] = command["number"]
            case "Follow" | "CancelRoute":
                self._following.pop(command["signal"], None)
                for route in self._layout["routes"].values() if command.get("on") else ():
                    is_set = self._lamps.get(("route", route["id"]), "free") not in ("free", "releasing")
                    if route["entrance"] == command["signal"] and is_set:
                        self._following[command["signal"]] = route["id"]
            case "ReportPower":
                (self._outages.discard if command["on"] else self._outages.add)(command["element"])
            case "LoadDay":
                self._waiting |= {each["number"]: each for each in command["trains"] if not self._is_booked(each)}

    def _is_booked(self, train: Data) -> bool:
        booking = known.booking if (known := self._trains.get(train["number"])) else None
        return booking is not None and train == (booking.get("changed") or booking["train"])

    def _sent(self, order: Data, time_s: float, *, by_hand: bool) -> None:
        if order["type"] == "Control":
            self._pending.append([order, time_s])
            if order["lamp"] == "route":
                self._paths_hold = False
                asked = order["element"] in (*self._settings["stored_routes"], *self._following.values())
                if order["state"] == "locked":
                    (self._own_routes.discard if by_hand or asked else self._own_routes.add)(order["element"])
        elif order["type"] != "Admit":
            self._told = [*(each for each in self._told if each[0] > time_s - 60), [time_s, order]]
            if order["type"] == "Instruct" and not self._is_booked(order["train"]):
                self._instructed(order["train"])

    def _instructed(self, given: Data) -> None:
        number, self._paths_hold = given["number"], False
        train, named = self._trains.get(number), self._command.get("train") == number
        if train and train.booking and named and self._command["type"] != "AddTrain":
            if len(given["calls"]) < 2:
                train.state["off_timetable"] = bool(given["calls"])
                return
            if len(given["calls"]) < len(train.calls):
                train.state["forms"] = ""
            train.booking |= {"changed": given, "diverted": None}
            del train.visits[len(_visits(number, given, self._stations)) :]
            return
        if not (named or self._waiting.pop(number, None)):
            return  # It was given again after a restart.
        booking = {"number": number, "train": given, "day": max(0, given["calls"][0]["departure_s"] // _DAY_S)}
        state = {"number": number, "progress": "due", "reached": -1, "precedences": []}
        self._trains[number] = _Train(state, booking | {"extra": named}, None, _visits(number, given, self._stations))

    def _shown(self, update: Data, time_s: float) -> None:
        for number in update.get("removed", ()):
            self._trains.pop(number, None)
        for view in update.get("trains", ()):
            self._viewed(view, time_s)
        for each in update.get("indications", ()):
            if each["state"] != "unknown":
                self._lamps[each["lamp"], each["element"]] = each["state"]
            if (each["lamp"], each["state"]) == ("route", "free"):
                self._cleared(self._layout["routes"][each["element"]], time_s)
        if (controls := update.get("controls")) is not None:
            sent_s = {repr(control): at_s for control, at_s in self._pending}
            self._pending = [[control, sent_s.get(repr(control), time_s)] for control in controls]
        self._alarms |= {alarm["id"]: alarm for alarm in update.get("alarms", ())}
        self._settings = update.get("settings") or self._settings
        for decision in update.get("decisions", ()):
            self._decisions.append(decision)
            self._paths_hold = False
            if decision["rule"] == 0 and self._command.get("type") == "MoveMeet":
                self._met(decision["place"], decision["text"]["values"][0][1])

    def _viewed(self, view: Data, time_s: float) -> None:
        number = view["number"]
        train = self._trains.setdefault(number, _Train({"number": number, "reached": -1, "precedences": []}))
        before, window = train.position, self._layout["windows"].get(view.get("window"))
        self._paths_hold &= view["progress"] == train.state.get("progress")
        train.state |= {"progress": view["progress"], "automatic": view["automatic"], "late_s": view.get("late_s", 0)}
        train.state["offered"] = view["progress"] != "due"
        if window is None:
            train.position = None if view["progress"] != "offered" else before
            return
        segment, forward = window["segment"], view.get("forward", True)
        track, line = self._layout["tracks"].get(segment), self._layout["lines"].get(segment)
        circuits = [track["circuit"]] if track else [block["circuit"] for block in line["blocks"]]
        circuit = circuits[:: 1 if forward else -1][-view.get("position", 1)]
        if before and before["circuits"][-1][0] == circuit and before.get("seen", True):
            return
        self._paths_hold = False
        train.position = {"number": number, "segment": segment, "forward": forward, "circuits": [[circuit, time_s]]}
        train.state.setdefault("admitted_s", time_s)
        reached = train.state["reached"]
        for visit in train.visits[max(0, reached) :]:
            place = train.calls[visit["call"]]["place"]
            if visit["onward"] is (track is None) and place in (line["places"] if line else [track["place"]]):
                if visit["index"] > reached >= 0 and train.visits[reached].get("arrival_s") is not None:
                    train.visits[reached]["departure_s"] = time_s
                if track and visit.get("arrival_s") is None:
                    visit |= {"track": track["number"], "arrival_s": time_s}
                train.state["reached"] = visit["index"]
                return

    def _cleared(self, route: Data, time_s: float) -> None:
        """A train arrives when it leaves the points behind it, which frees its route."""
        for train in self._trains.values() if route["onto"] in self._layout["tracks"] else ():
            reached = train.state["reached"]
            if train.position and train.position["segment"] == route["onto"] and 0 < reached < len(train.visits):
                train.visits[reached]["arrival_s"] = time_s

    def _met(self, place: str, text: Data) -> None:
        """The sentence says whether the two cross, or which of them overtakes."""
        names = dict(text["values"])
        trains = [self._trains.get(names.get(gap, "")) for gap in ("train", "other")]
        visits = [train.visit_to(place, train.state["reached"]) if train else None for train in trains]
        if not (trains[0] and trains[1] and visits[0] and visits[1]):
            return
        (one, i), (other, j) = ((visit["train"], visit["index"]) for visit in visits if visit)
        if "cross" in text["template"]:
            pins = [(one, i - 1, other, j + 1), (other, j - 1, one, i + 1)]
        else:
            pins = [(one, i - 1, other, j - 1), (other, j + 1, one, i + 1)]
        for train in filter(None, trains):
            kept = [pin for pin in train.state["precedences"] if {pin["first"], pin["second"]} != {one, other}]
            train.state["precedences"] = kept + [
                _precedence(*pin)
                for pin in pins
                if 0 <= pin[1] < len(self._trains[pin[0]].visits) and 0 <= pin[3] < len(self._trains[pin[2]].visits)
            ]

    def facts(self) -> list[Data]:
        return [
            {"type": kind, **fields} for kind, fields in (*self._of_trains(), *self._of_centre(), *self._of_timing())
        ]

    def _of_trains(self) -> Iterator[tuple[str, Data]]:
        for train in self._trains.values():
            yield "TrainState", train.state
            if train.booking:
                yield "Booking", train.booking
            if train.position:
                yield "Position", train.position
            for visit in train.visits:
                yield "Visit", visit if self._paths_hold else {k: v for k, v in visit.items() if k not in _PATH}
            yield from ((fact["type"], fact) for fact in train.timing)
        for number, waiting in self._waiting.items():
            yield (
                "NextBooking",
                {"number": number, "train": waiting, "day": waiting["calls"][0]["departure_s"] // _DAY_S},
            )

    def _of_centre(self) -> Iterator[tuple[str, Data]]:
        settings = self._settings
        yield "Regulation", {"policy": self._policy}
        yield "Simulated", {"scenario": [], "incidents": self._incidents}
        for (lamp, element), state in self._lamps.items():
            if lamp in _STATION_ORDERS and state != "off":
                yield "StationOrder", {"lamp": lamp, "element": element, "state": state}
            if state in _SETTINGS.get(lamp, ()):
                yield "Setting", {"control": {"type": "Control", "lamp": lamp, "element": element, "state": state}}
        for kind, names, rows in (
            ("Block", ("segment", "reason"), settings["block_reasons"]),
            ("ManualSignal", ("signal",), zip(settings["manual_signals"])),
            ("StoredRoute", ("turn", "route"), enumerate(settings["stored_routes"])),
            ("FollowingRoute", ("route",), zip(self._following.values())),
            ("DelayThreshold", ("rank", "threshold_s"), settings["delay_thresholds_s"]),
            ("AreaDesk", ("area", "desk"), settings["desks"]),
            ("AreaOptimising", ("area", "how"), settings["optimising"]),
            ("Outage", ("section",), zip(sorted(self._outages))),
            ("AutomaticRoute", ("route",), zip(sorted(self._own_routes))),
            ("Unanswered", ("control", "sent_s"), self._pending),
            ("Told", ("turn", "sent_s", "order"), [(turn, *told) for turn, told in enumerate(self._told)]),
            ("Stray", ("circuit", "since_s"), self._strays.items() if self._paths_hold else ()),
            ("AlarmEntry", ("id", "alarm"), self._alarms.items()),
            ("Decided", ("turn", "decision"), enumerate(self._decisions)),
            ("Radio", ("issi", "radio"), self._radios.items()),
        ):
            yield from ((kind, dict(zip(names, row, strict=True))) for row in rows)

    def _of_timing(self) -> Iterator[tuple[str, Data]]:
        timing, lineside = self._timing, self._timing["lineside"]
        for day, records in timing["days"]["passed_on"].items():
            yield from (
                ("Closed", {"number": r["number"], "day": day, "record": r, "passed_on": True}) for r in records
            )
        for signal, changes_s in lineside["changes_s"].items() if self._paths_hold else ():
            yield "Aspects", {"signal": signal, "changes_s": changes_s, "passed": lineside["passed"].get(signal, [])}
        yield from (("Failure", {"turn": turn, "fault": fault}) for turn, fault in enumerate(lineside["faults"]))
        for element, (since_s, last_s) in timing["episodes_s"].items():
            yield "Episode", {"element": element, "since_s": since_s, "last_s": last_s}
        for place, hours in timing["routes"].items():
            for hour, (automatic, by_hand) in hours.items():
                yield "RoutesSet", {"place": place, "hour": hour, "automatic": automatic, "by_hand": by_hand}
        yield from (("Counted", {"route": route}) for route in timing["locked"])


class _Checkpoint:
    """Things refer to each other by position in its lists. A value that may be absent is `[which type, value]`."""

    def __init__(self, header: Data, centre: Data, timing: Data, stations: set[str]) -> None:
        self._centre, self._timing, self._stations = centre, timing, stations
        self._published = {train["number"]: train for train in header["trains"]}
        self._onto_forward = {key: route["onto_forward"] for key, route in header["layout"]["routes"].items()}
        self._workings, self._tracked, self._hops = centre["whole"]
        self._held = {hop for _, (_, hop) in centre["attributes"]["traffic.tracker.holder"]}
        self._behind = {tuple(step): ahead for order in centre["queues"].values() for ahead, step in pairwise(order)}

    def trains(self) -> dict[str, _Train]:
        return {
            number: self._train(self._workings[at]) for number, at in self._centre["attributes"]["traffic.workings"]
        }

    def _number(self, run: int) -> str:
        number: str = self._centre["runs"][run][2]["number"]
        return number

    def _train(self, working: Data) -> _Train:
        number, run, tracked = working["number"], working["run"][1], working["tracked"][1]
        state = {name: working[name] for name in ("number", "progress", "automatic", "late_s", "offered")}
        state |= {"reached": working["at"], "forms": working["next_working"] or "", "off_timetable": run is None}
        state |= {"admitted_s": working["admitted_s"]} if working["admitted_s"] > -inf else {}
        train = _Train(state | {"precedences": []}, timing=list(self._timing_of(number)))
        if working["booked"][1] is not None:
            booked, day = self._centre["trains"][working["booked"][1]], self._timing["days"]["of_train"].get(number, 0)
            first = booked if day else self._published.get(number, booked)
            path = booked if run is None else self._centre["trains"][self._centre["runs"][run][0]]
            train.booking = {
                "number": number,
                "train": first,
                "day": day,
                "extra": not day and number not in self._published,
            }
            train.booking |= {
                "changed": None if booked == first else booked,
                "diverted": None if path == booked else path,
            }
            if run is not None:
                train.visits = _visits(number, path, self._stations)
                self._take_run(train, working, run)
        if tracked is not None:
            train.position = self._position(working, self._tracked[tracked])
        return train

    def _take_run(self, train: _Train, working: Data, run: int) -> None:
        _, steps, fields = self._centre["runs"][run]
        choices, required = self._centre["choices"], dict(fields["required"])
        # A route that was set by hand is reserved again when the field shows it.
        for _, (_, claim) in self._centre["attributes"]["upkeep._presets"]:
            for stage in (claim[1] - 1, claim[1]) if claim and claim[0] == run else ():
                required.pop(stage, None)
        train.state["left_out"] = fields["dropped"]
        train.state["precedences"] = [
            _precedence(self._number(first), i, self._number(second), j) for first, i, second, j in fields["pins"]
        ]
        for visit, planned_s in zip(train.visits, fields["baseline_s"], strict=False):
            visit["planned_s"] = planned_s
        for visit, (choice, time_s, forward, _, granted, passed, _) in zip(train.visits, steps, strict=False):
            visit |= {"forward": forward, "granted": granted, "made_s": time_s if passed else None}
            if choice is not None:
                (_, way), segment, *_ = choices[choice]
                ahead = self._behind.get((run, visit["index"]))
                visit |= {"segment": segment, "routes": way[2] if way else []}
                visit["behind"] = [self._number(ahead[0]), ahead[1]] if ahead else None
        for index, visit in enumerate(train.visits):
            if actual := working["actuals"].get(index):
                visit |= {name: actual[name] for name in ("track", "arrival_s", "departure_s")}
            visit |= {"held": index in working["holds"], "held_until_s": working["holds"].get(index)}
            visit["by_hand"] = index in working["by_hand"]
            visit["required"] = list(dict.fromkeys(choices[each][1] for each in required.get(index, ())))

    def _position(self, working: Data, tracked: Data) -> Data:
        hops, tail = [(at, self._hops[at]) for at in tracked["hops"]], tracked["tail"]
        first = max(0, sum(hop["gate"] <= tail for _, hop in hops) - 1)
        while first and hops[first - 1][1]["onto"][1] is None:
            first -= 1
        segment, forward = tracked["segment"][1], tracked["forward"]
        if first:
            segment, route = hops[first - 1][1]["onto"][1], hops[first - 1][1]["route"]
            forward = self._onto_forward[route]
        return {
            "number": working["number"],
            "segment": segment,
            "forward": forward,
            "circuits": [
                [tracked["path"][at], tracked["entered_s"].get(at, 0.0)] for at in range(tail, tracked["head"] + 1)
            ],
            "routes": [
                {
                    "route": hop["route"],
                    "used": hop["used"],
                    "cancelled": hop["cancelled"],
                    "released": at not in self._held,
                }
                for at, hop in hops[first:]
            ],
            "seen": tracked["seen"],
            "lost_s": tracked["lost_s"] if tracked["lost"] else None,
            "expected_s": working["expected_s"],
            "overdue_s": working["overdue_s"],
        }

    def _timing_of(self, number: str) -> Iterator[Data]:
        timing = self._timing
        if number in timing["offered_s"] or number in timing["forms"]:
            origin = {"offered_s": timing["offered_s"].get(number), "formed_from": timing["forms"].get(number, "")}
            yield {"type": "Origin", "train": number, **origin}
        if record := timing["closed"].get(number):
            yield {
                "type": "Closed",
                "number": number,
                "day": timing["days"]["of_train"].get(number, 0),
                "record": record,
            }
        marks, waits = timing["trails"].get(number, ((), ()))
        for turn, (time_s, visit, cause) in enumerate(waits):
            yield {"type": "Wait", "train": number, "turn": turn, "time_s": time_s, "visit": visit, "cause": cause}
        for turn, (own_s, time_s, place, circuit, passing, visit, diverted) in enumerate(marks):
            signal, cleared_s, stopped_s, after = passing or ("", _NEVER_S, _NEVER_S, "")
            yield {
                "type": "Passage",
                "train": number,
                "turn": turn,
                "circuit": circuit,
                "time_s": time_s,
                "unhindered_s": own_s,
                "place": place,
                "signal": signal,
                "after": after,
                "visit": visit,
                "diverted": diverted,
                "cleared_s": None if cleared_s == _NEVER_S else cleared_s,
                "stopped_s": None if stopped_s == _NEVER_S else stopped_s,
            }


def _visits(number: str, train: Data, stations: set[str]) -> list[Data]:
    """Version 1 took a train through each station of its calls, and over one line between each two."""
    calls, found = train["calls"], []
    for at, call in enumerate(calls):
        if call["place"] in stations:
            found.append((at, False))
        if (call["place"] in stations or at == 0) and at < len(calls) - 1:
            found.append((at, True))
    return [{"train": number, "index": index, "call": at, "onward": onward} for index, (at, onward) in enumerate(found)]


def _precedence(first: str, first_visit: int, second: str, second_visit: int) -> Data:
    return {"first": first, "first_visit": first_visit, "second": second, "second_visit": second_visit}
