"""Small track plans in other programs' formats, and ways to spoil them."""

import copy
import json
import re

from tests.kit.shared import ROOT

RAILML = ROOT / "data" / "examples" / "crossing-loop.railml"
_ODD = (None, "", "x", -1, 0, 1e99, [], {}, True, "\x1b[2J", "9" * 400)


def railjson(switch_type="double_slip_switch"):
    """Four tracks of 1 km meet at one switch. Each has a platform, and a signal 20 m before a detector."""
    tracks = "A1", "A2", "B1", "B2"

    def on(track, metres_out):
        return {"track": track, "position": 1000 - metres_out if track < "B" else metres_out}

    def inward(track):
        return "START_TO_STOP" if track < "B" else "STOP_TO_START"

    ports = {track: {"track": track, "endpoint": "END" if track < "B" else "BEGIN"} for track in tracks}
    whole = [{"track": "B2", "begin": 0, "end": 1000, "applicable_directions": "START_TO_STOP"}]
    return {
        "track_sections": [
            {"id": track, "length": 1000, "slopes": [{"begin": 0, "end": 500, "gradient": 5}]} for track in tracks
        ],
        "switches": [{"id": "X", "switch_type": switch_type, "ports": ports, "group_change_delay": 7}],
        "detectors": [{"id": f"D{track}", **on(track, 100)} for track in tracks],
        "signals": [{"id": f"S{track}", "direction": inward(track), **on(track, 120)} for track in tracks],
        "buffer_stops": [{"id": f"E{track}", **on(track, 1000)} for track in tracks],
        "operational_points": [
            {"id": side, "name": name, "parts": [on(f"{side}{n}", 600) for n in (1, 2)]}
            for side, name in (("A", "Ayr"), ("B", "Bute"))
        ],
        "speed_sections": [{"id": "slow", "speed_limit": 10, "track_ranges": whole}],
        "electrifications": [{"id": "wires"}],
        "routes": [
            {
                "id": "rt.1",
                "entry_point": {"type": "Detector", "id": "DA1"},
                "entry_point_direction": "START_TO_STOP",
                "exit_point": {"type": "BufferStop", "id": "EB2"},
                "switches_directions": {"X": "A1_B2"},
            }
        ]
        * ("slip" in switch_type),
    }


def ts2():
    """An open end, a signal and points that lead to two platforms."""

    def item(kind, x, before, after, **more):
        return {"__type__": kind, "x": x, "y": 0, "previousTiId": before, "nextTiId": after, **more}

    def line(x, before, after, place, track):
        return item("LineItem", x, before, after, xf=x + 90, realLength=600, placeCode=place, trackCode=track)

    return {
        "options": {"defaultMaxSpeed": 20, "title": "Fork"},
        "trackItems": {
            "1": item("EndItem", 0, "2", None),
            "2": line(0, "1", "3", "OUT", ""),
            "3": item("SignalItem", 90, "2", "4", name="Home"),
            "4": item("PointsItem", 100, "3", "5", reverseTiId="8", xf=-5, xn=5, xr=5, yr=5),
            "5": item("SignalItem", 110, "6", "4", name="One"),
            "6": line(110, "5", "7", "STN", "1"),
            "7": item("SignalItem", 200, "6", None, signalType="BUFFER"),
            "8": item("SignalItem", 110, "9", "4", name="Two"),
            "9": line(110, "8", "10", "STN", "2"),
            "10": item("SignalItem", 200, "9", None, signalType="BUFFER"),
            "11": {"__type__": "Place", "placeCode": "STN", "name": "Station"},
        },
        "routes": {"1": {"beginSignal": "3", "endSignal": "10", "directions": {"4": 1}}},
        "trainTypes": {"U": {"length": 80, "maxSpeed": 25, "stdAccel": 0.5, "stdBraking": 0.5}},
        "services": {"S1": {"lines": [{"placeCode": "OUT"}, {"placeCode": "STN", "mustStop": True}]}},
        "trains": [{"trainTypeCode": "U", "serviceCode": "S1", "trainHead": {"trackItem": "2", "previousTI": "1"}}],
    }


def spoilt_json(document, random):
    """With a value or two dropped, made odd, or taken from elsewhere in it."""
    document = copy.deepcopy(document)
    for _ in range(random.randint(1, 2)):
        slots = list(_slots(document))
        holder, key = random.choice(slots)
        alike = [other[at] for other, at in slots if type(other[at]) is type(holder[key])]
        if random.random() < 0.2:
            del holder[key]
        else:
            holder[key] = copy.deepcopy(random.choice(random.choice((_ODD, alike, alike))))
    return json.dumps(document)


def _slots(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        yield holder, key
        if isinstance(value, dict | list):
            yield from _slots(value)


def spoilt_xml(text, random):
    for _ in range(random.randint(1, 3)):
        found = list(re.finditer(r'(\w+)="([^"]*)"', text))[3:]
        one = random.choice(found)
        alike = [each[2] for each in found if each[1] == one[1]]
        value = random.choice(random.choice((("", "x", "-1", "0", "nan", "1e99"), alike, alike)))
        text = f"{text[: one.start(2)]}{value}{text[one.end(2) :]}"
    return text
