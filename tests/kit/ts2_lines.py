"""Seeded ts2 simulations of single lines, with loops, halts, bays, and trains that enter at speed."""

from collections import defaultdict
from itertools import chain
from random import Random

from ctc.base.text import clock

_SIDES = ("previousTiId", "nextTiId", "reverseTiId")


class _Track:
    """Lays items from left to right. An `end` is an item and the side of it that is still open."""

    def __init__(self, dice):
        self.dice, self.items, self.x = dice, {}, 0

    def add(self, kind, end, side=0, y=0, **more):
        key, self.x = str(len(self.items) + 1), self.x + 30
        self.items[key] = {"__type__": kind, "tiId": key, "name": key, "x": self.x, "y": y, "xf": self.x + 30, "yf": y}
        self.items[key] |= {"maxSpeed": 0, **dict.fromkeys(_SIDES), **more}
        if end:
            self.join(end, (key, side))
        return key

    def join(self, one, other):
        self.items[one[0]][_SIDES[one[1]]], self.items[other[0]][_SIDES[other[1]]] = other[0], one[0]

    def line(self, end, length_m, y=0, place=None, track=""):
        speed = self.dice.choice((0, 0, 12, 20))
        return self.add("LineItem", end, 0, y, realLength=length_m, placeCode=place, trackCode=track, maxSpeed=speed), 1

    def signal(self, end, rightward, y=0, kind="UK_3_ASPECTS"):
        return self.add("SignalItem", end, int(not rightward), y, signalType=kind), int(rightward)

    def points(self, end, side, y=0):
        offsets = {"xf": -5, "yf": 0, "xn": 5, "yn": 0, "xr": 5, "yr": 5}
        return self.add("PointsItem", end, side, y, **offsets)

    def platform(self, end, place, number):
        """With a signal at each end, and perhaps a few metres more."""
        y, dice = 25 * (number - 1), self.dice
        end = self.signal(self.line(end, dice.choice((1, 30)), y), False, y)
        end = self.line(end, dice.choice((170, 260, 400)), y, place, str(number))
        end = self.line(end, 10, y) if dice.random() < 0.3 else end
        return self.line(self.signal(end, True, y), dice.choice((1, 30)), y)

    def loop(self, end, place):
        first = self.points(self.line(self.signal(end, True), self.dice.choice((5, 120))), 0)
        ends = [self.platform((first, number), place, number) for number in (1, 2)]
        last = self.points(ends[0], 1)
        self.join(ends[1], (last, 2))
        return self.signal(self.line((last, 0), self.dice.choice((5, 120))), False)

    def plain(self, end, halt=None):
        """Signalled both ways, and perhaps divided by a pair of block signals."""
        end = self.line(end, self.dice.randint(300, 1500))
        end = self.line(end, 150, 0, halt, "1") if halt else end
        if self.dice.random() < 0.5:
            end = self.signal(self.line(end, 40), True)
            end = self.signal(self.line(end, 1) if self.dice.random() < 0.5 else end, False)
        return self.line(end, self.dice.randint(300, 1500))

    def bays(self, end, place):
        points = self.points(self.line(self.signal(end, True), 60), 0)
        for number in (1, 2):
            y = 25 * (number - 1)
            end = self.line(self.signal(self.line((points, number), 20, y), False, y), 260, y, place, str(number))
            self.add("EndItem", self.signal(end, True, y, "BUFFER"))

    def routes(self, persistent):
        """From each signal to the next that faces the same way. One over plain track may stay set, or be left out."""
        found = defaultdict(list)
        for key, item in self.items.items():
            stack = [(key, item["nextTiId"], {})] if item.get("signalType") == "UK_3_ASPECTS" else []
            while stack:
                before, here, lies = stack.pop()
                sides = [self.items[here][side] for side in _SIDES]
                if self.items[here]["__type__"] == "SignalItem" and sides[0] == before:
                    found[key].append({"beginSignal": key, "endSignal": here, "directions": lies, "initialState": 0})
                elif self.items[here]["__type__"] == "PointsItem" and before == sides[0]:
                    stack += [(here, sides[1 + lie], lies | {here: lie}) for lie in (0, 1)]
                elif self.items[here]["__type__"] != "EndItem":
                    stack.append((here, sides[before == sides[0]], lies))
        plain = [routes[0] for routes in found.values() if len(routes) == 1 and not routes[0]["directions"]]
        for route in plain:
            route["initialState"] = 2 * persistent
        return {str(number): route for number, route in enumerate(chain(*found.values()))}


def single_line(seed):
    dice = Random(seed)
    track, places, named = _Track(dice), [], dice.random() < 0.5
    entries = {}
    end = track.line((left := track.add("EndItem", None), 0), dice.choice((50, 900)), 0, "WEST" if named else None)
    entries[True] = end[0], left
    for number in range(dice.randint(1, 3)):
        halt = f"H{number}" if dice.random() < 0.4 else None
        end = track.loop(track.plain(end, halt), f"S{number}")
        places += filter(None, (halt, f"S{number}"))
    end, terminus = track.plain(end), dice.random() < 0.4
    if terminus:
        track.bays(end, "END")
    else:
        end = track.line(end, 400, 0, "EAST" if named else None)
        entries[False] = end[0], track.add("EndItem", end)
    way = ["WEST"] * named + places + (["END"] if terminus else ["EAST"] * named)
    for code in way:
        track.add("Place", None, placeCode=code, name=code)
    services, trains = {}, []
    for number in range(dice.randint(3, 7)):
        rightward, appears_s = dice.choice(list(entries)), 6 * 3600 + 500 * number + dice.randint(0, 300)
        leaves_s = _service(dice, services, f"T{number}", way[:: 1 if rightward else -1], appears_s)
        if terminus:
            _service(dice, services, f"R{number}", way[::-1], leaves_s + 100)
            actions = [{"actionCode": "SET_SERVICE", "actionParam": f"R{number}"}, {"actionCode": "REVERSE"}]
            services[f"T{number}"]["postActions"] = actions
        head = dict(zip(("trackItem", "previousTI"), entries[rightward], strict=True))
        unit = {"trainId": str(number), "trainTypeCode": dice.choice("SL"), "serviceCode": f"T{number}"}
        trains.append(unit | {"trainHead": head, "appearTime": clock(appears_s), "initialSpeed": dice.choice((0, 25))})
    stock = {"maxSpeed": 33, "stdAccel": 0.5, "stdBraking": 0.6}
    return {
        "options": {"defaultMaxSpeed": 28, "title": f"Line {seed}"},
        "trackItems": track.items,
        "routes": track.routes(dice.random() < 0.5),
        "trainTypes": {"S": stock | {"length": 60}, "L": stock | {"length": 200}},
        "services": services,
        "trains": trains,
    }


def _service(dice, services, code, way, time_s):
    lines = []
    for place in way:
        stops = place == "END" or (place not in ("WEST", "EAST") and dice.random() < 0.6)
        arrival_s, time_s = time_s + 170 * (place != "WEST"), time_s + 170 * (place != "WEST") + 30 * stops
        times = {"scheduledArrivalTime": clock(arrival_s) * stops, "scheduledDepartureTime": clock(time_s)}
        lines.append({"placeCode": place, "mustStop": stops, "trackCode": dice.choice("12"), **times})
    services[code] = {"serviceCode": code, "lines": lines, "postActions": []}
    return time_s
