"""Small railways and trains, written in a line.

    railway("A:2 -5- B:2 =3= h =3= C:3", "B -4@45- D:1")

Each text is a chain of places. `B:2` is a station with two tracks, `S:2s` a signal place, and a new name with no
count a halt. `-5-` is 5 km of single track and `=3=` 3 km of double track, at 100 km/h unless `@` gives a speed.
A section leaves by end B and arrives at end A. To use other ends, write them inside it: `-A4B-`.
A later chain names places again to branch from them.
"""

import re
from dataclasses import replace
from itertools import pairwise

from ctc.layout.generate.network import generate
from ctc.model.railway import ANY_CLASS, End, Place, PlaceKind, Railway, Section, TrainClass
from ctc.model.train import Call, Train

EXPRESS = TrainClass("express", "Express", 1, 4.0, 130.0, 0.7, 0.7, 245.0)
LOCAL = TrainClass("local", "Local", 4, 1.0, 110.0, 0.8, 0.8, 160.0)
FREIGHT = TrainClass("freight", "Freight", 5, 0.5, 75.0, 0.3, 0.4, 380.0)
OTHER = TrainClass(ANY_CLASS, "Other", 3, 2.0, 120.0, 0.6, 0.7, 220.0)

_PLACE = re.compile(r"(\w+)(?::(\d+)(s?))?")
_SECTION = re.compile(r"([-=])([AB]?)([\d.]+)(?:@(\d+))?([AB]?)\1")


def train_class(code="special", like=LOCAL, **changes):
    """For example `train_class("long", length_m=600)`."""
    return replace(like, code=code, **{"name": code.title(), **changes})


def railway(*chains, classes=(), areas=(), priorities=()):
    places, sections = {}, []
    for number, chain in enumerate(chains):
        words = chain.split()
        codes = []
        for word in words[::2]:
            code, tracks, signal = _PLACE.fullmatch(word).groups()
            codes.append(code)
            if tracks:
                places[code] = Place(code, code, "", PlaceKind.SIGNAL if signal else PlaceKind.STATION, int(tracks))
        for (start, finish), word in zip(pairwise(codes), words[1::2], strict=True):
            rails, start_end, km, kmh, finish_end = _SECTION.fullmatch(word).groups()
            tracks = 2 if rails == "=" else 1
            name = f"Branch {number}" if number else "Main"
            ends = End(start_end or "B"), End(finish_end or "A")
            sections.append(Section(start, ends[0], finish, ends[1], float(km), tracks, float(kmh or 100), name))
            for code in (start, finish):
                places.setdefault(code, Place(code, code, "", PlaceKind.HALT, tracks))
    in_order = dict.fromkeys(_PLACE.fullmatch(word)[1] for chain in chains for word in chain.split()[::2])
    stock = {each.code: each for each in (EXPRESS, LOCAL, FREIGHT, OTHER, *classes)}
    places = {code: places[code] for code in in_order}
    return Railway("Test railway", places, tuple(sections), stock, tuple(areas), tuple(priorities))


def layout(*chains, **options):
    return generate(railway(*chains, **options))


def triangle(tracks=2, rails="-", **options):
    """Junctions X, Y and Z, 3 km apart, with termini P, Q and R behind them. No train need reverse."""
    chains = f"P:2 -4- X:{tracks} -3- Y:{tracks} -4- Q:2", f"X -3- Z:{tracks} -4- R:2", "Y -A3A- Z"
    return railway(*(chain.replace("-", rails) for chain in chains), **options)


def seconds(time):
    """`"8:05"` or `"8:05:30"` as seconds. A number is in seconds already."""
    if not isinstance(time, str):
        return time
    return sum(int(part) * unit for part, unit in zip(time.split(":"), (3600, 60, 1), strict=False))


def train(railway, number, *stops, train_class=LOCAL, freight=False, **link):
    """A stop is `"A 8:00"`, `"B 8:05 8:06"`, `("A", 100)` or `("B", 400, 460)`. The places between are filled in."""
    from timetable.paths import build_train

    calls = []
    for stop in stops:
        place, *times = stop.split() if isinstance(stop, str) else stop
        calls.append(Call(place, seconds(times[0]), seconds(times[-1])))
    built = build_train(railway, str(number), train_class, calls)
    return Train(built.number, built.train_class, built.calls, freight, **link)
