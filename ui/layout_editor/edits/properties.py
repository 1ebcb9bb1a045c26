"""What can be typed or chosen for whatever is selected."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import isfinite
from typing import Any, NamedTuple

from ctc.base.text import Text, say
from ctc.layout.elements import PointsId
from ctc.layout.graph import TrackGraph
from ctc.model.railway import PlaceKind
from ui.layout_editor.edits import equipment, track
from ui.layout_editor.edits.geometry import CannotEdit, Kind, Thing, cross, ends_of
from ui.layout_editor.edits.tidying import recode

MOST_LETTERS = 60
MOST_M, MOST_KMH, MOST_GRADIENT, MOST_ADDRESS = 100_000, 500, 100, 65_535
KINDS = (
    (PlaceKind.STATION, say("Station")),
    (PlaceKind.HALT, say("Halt")),
    (PlaceKind.SIGNAL, say("Signal place")),
    (PlaceKind.JUNCTION, say("Junction")),
    (PlaceKind.BOUNDARY, say("Boundary")),
)


class Field(NamedTuple):
    """`put` is given the words that were typed, the key of one of the `options`, or whether a box is ticked."""

    name: str
    label: Text
    value: str | bool
    put: Callable[[TrackGraph, Any], object]
    options: Sequence[tuple[str, Text]] = ()
    blank: Text | None = None  # What it means to leave it empty.


def fields_of(graph: TrackGraph, things: Sequence[Thing]) -> tuple[Text, list[Field]]:
    """With a heading. Several links are set together."""
    if links := [thing.id for thing in things if thing.kind is Kind.LINK]:
        return say("Track"), list(_links(graph, links))
    if not things:
        return say("Railway"), list(_railway(graph))
    kind, key, index = things[0]
    if kind is Kind.SIGNAL:
        return say("Signal"), list(_signal(graph, key))
    if kind is Kind.PLATFORM:
        return say("Platform"), [*_platform(graph, key, index), *_place(graph, graph.platforms[key][index].place)]
    if key in graph.boundaries:
        return say("Boundary"), list(_place(graph, graph.boundaries[key]))
    points = next((each.id for each in graph.points.values() if each.node == key), None)
    return (say("Points"), list(_points(graph, points))) if points else (say("Joint"), [])


def _figure(words: str, least: float, most: float, whole: bool = False) -> float:
    try:
        figure = float(words.replace(",", ".") if len(words.rpartition(",")[2]) != 3 else words)
    except ValueError:
        figure = float("nan")
    if not (isfinite(figure) and least <= figure <= most):
        raise CannotEdit(
            say("“{words}” is not a number from {least} to {most}.", words=words, least=f"{least:g}", most=f"{most:g}")
        )
    if whole and figure % 1:
        raise CannotEdit(say("“{words}” is not a whole number.", words=words))
    return figure


def _name(words: str) -> str:
    if not (0 < len(words) <= MOST_LETTERS and words.isprintable()):
        raise CannotEdit(say("A name needs from 1 to {most} letters.", most=MOST_LETTERS))
    return words


def _shown(*figures: float | None) -> str:
    """Nothing, if they differ."""
    return f"{figures[0]:.10g}" if len(set(figures)) == 1 and figures[0] is not None else ""


def _setter(
    group: str, keys: Sequence[str], name: str, read: Callable[[Any], object]
) -> Callable[[TrackGraph, Any], None]:
    def put(graph: TrackGraph, value: Any) -> None:
        elements = getattr(graph, group)
        elements.update({key: replace(elements[key], **{name: read(value)}) for key in keys})

    return put


def _address(graph: TrackGraph, key: str) -> Field:
    def put(graph: TrackGraph, words: str) -> None:
        graph.addresses.pop(key, None)
        if words:
            graph.addresses[key] = int(_figure(words, 1, MOST_ADDRESS, whole=True))

    return Field("address", say("Field address"), _shown(graph.addresses.get(key)), put, blank=say("The lowest free"))


def _railway(graph: TrackGraph) -> Iterator[Field]:
    yield Field("name", say("Name"), graph.name, lambda graph, words: setattr(graph, "name", _name(words)))
    flank = say("Flank protection")
    yield Field("flank", flank, graph.flank_protection, lambda graph, on: setattr(graph, "flank_protection", on))
    if usual := min(graph.classes.values(), key=lambda each: each.length_m, default=None):
        put = _setter("classes", [usual.code], "length_m", lambda words: _figure(words, 1, 5000))
        yield Field("train_length", say("Shortest train (m)"), _shown(usual.length_m), put)


def _links(graph: TrackGraph, keys: list[str]) -> Iterator[Field]:
    links = [graph.links[key] for key in keys]

    def put_length(graph: TrackGraph, words: str) -> None:
        """That of them all, shared out as it was."""
        stretch = _figure(words, 0.1, MOST_M) / sum(graph.links[key].length_m for key in keys)
        for key in keys:
            length_m = max(0.001, round(graph.links[key].length_m * stretch, 3))
            graph.links[key] = replace(graph.links[key], length_m=length_m)
            found = graph.platforms.get(key, ())
            graph.platforms[key] = [replace(each, at_m=min(length_m, round(each.at_m * stretch, 3))) for each in found]

    def speed(words: str) -> float | None:
        return _figure(words, 1, MOST_KMH) if words else None

    yield Field("length", say("Length (m)"), _shown(round(sum(link.length_m for link in links), 3)), put_length)
    put = _setter("links", keys, "max_kmh", speed)
    yield Field("speed", say("Speed (km/h)"), _shown(*(link.max_kmh for link in links)), put)
    if len(links) == 1:
        (link,), (start, finish) = links, ends_of(graph, links[0])
        back, rise = (say("Speed to the left"), say("Rise to the right (‰)"))
        if finish < start:
            back, rise = say("Speed to the right"), say("Rise to the left (‰)")
        yield Field(
            "back_speed", back, _shown(link.back_kmh), _setter("links", keys, "back_kmh", speed), blank=say("The same")
        )
        put = _setter("links", keys, "gradient", lambda words: _figure(words or "0", -MOST_GRADIENT, MOST_GRADIENT))
        yield Field("gradient", rise, _shown(link.gradient), put)
        yield from _flyover(graph, link.id)
    circuit = graph.circuits.get(links[0].circuit) if len({link.circuit for link in links}) == 1 else None

    def put_circuit(graph: TrackGraph, words: str) -> None:
        equipment.name_circuit(graph, keys, words and _name(words))

    yield Field("circuit", say("Track circuit"), circuit.name if circuit else "", put_circuit, blank=say("Derived"))
    if circuit:
        yield _address(graph, circuit.id)


def _flyover(graph: TrackGraph, key: str) -> Iterator[Field]:
    own = ends_of(graph, graph.links[key])
    crossed = [link.id for link in graph.links.values() if cross(own, ends_of(graph, link))]

    def put(graph: TrackGraph, over: bool) -> None:
        graph.diamonds = [pair for pair in graph.diamonds if key not in pair]
        graph.diamonds += [] if over else [(key, other) for other in crossed]
        together = track.bound_to(graph, [key])
        track.put_in_circuit(graph, together, max(graph.links[each].circuit for each in together))

    if crossed:
        yield Field("flyover", say("Flyover"), all(key not in pair for pair in graph.diamonds), put)


def _signal(graph: TrackGraph, key: str) -> Iterator[Field]:
    post = graph.signals[key]
    yield Field("name", say("Name"), post.name, _setter("signals", [key], "name", _name))
    yield Field(
        "automatic", say("Automatic block signal"), post.automatic, _setter("signals", [key], "automatic", bool)
    )
    put = _setter("signals", [key], "overlap_m", lambda words: _figure(words or "0", 0, 2000))
    yield Field("overlap", say("Overlap (m)"), _shown(post.overlap_m), put)
    yield _address(graph, key)


def _points(graph: TrackGraph, key: str) -> Iterator[Field]:
    points = graph.points[key]

    def put_pair(graph: TrackGraph, other: str) -> None:
        for each in graph.points.values():
            if each.id in (key, other) or each.pair in (key, other):
                graph.points[each.id] = replace(
                    each, pair=PointsId({key: other, other: key}.get(each.id) or "") or None
                )

    yield Field("name", say("Name"), points.name, _setter("points", [key], "name", _name))
    put = _setter("points", [key], "throw_s", lambda words: _figure(words, 0.1, 60))
    yield Field("throw", say("Time to throw (s)"), _shown(points.throw_s), put)
    others = [(each.id, say("{name}", name=each.name)) for each in graph.points.values() if each.id != key]
    yield Field("pair", say("Paired with"), points.pair or "", put_pair, [("", say("None")), *others])
    yield _address(graph, key)


def _platform(graph: TrackGraph, link: str, index: int) -> Iterator[Field]:
    platform = graph.platforms[link][index]

    def change(graph: TrackGraph, **changes: Any) -> None:
        graph.platforms[link][index] = replace(graph.platforms[link][index], **changes)

    def put_place(graph: TrackGraph, code: str) -> None:
        code = code or equipment.new_place(graph, PlaceKind.STATION)
        change(graph, place=code, number=equipment.free_number(graph, code))

    def put_number(graph: TrackGraph, words: str) -> None:
        change(graph, number=int(_figure(words, 1, 99, whole=True)))

    def put_name(graph: TrackGraph, words: str) -> None:
        change(graph, name=words and _name(words))

    places = [(code, say("{name}", name=place.label)) for code, place in graph.places.items()]
    yield Field("place", say("Station"), platform.place, put_place, [*places, ("", say("A new station"))])
    yield Field("number", say("Track number"), str(platform.number), put_number)
    yield Field("track_name", say("Track name"), platform.name, put_name, blank=say("Its number"))
    yield Field(
        "passengers", say("For passengers"), platform.passengers, lambda graph, on: change(graph, passengers=on)
    )


def _place(graph: TrackGraph, code: str) -> Iterator[Field]:
    place = graph.places[code]

    def put_code(graph: TrackGraph, words: str) -> None:
        if not _name(words).replace("_", "").replace("-", "").isalnum():
            raise CannotEdit(say("A code is letters and digits, with no spaces."))
        if any(
            words in group
            for group in (graph.places, graph.nodes, graph.links, graph.points, graph.signals, graph.circuits)
        ):
            raise CannotEdit(say("Something else is called {name} already.", name=words))
        recode(graph, code, words)

    yield Field("name", say("Place name"), place.name, _setter("places", [code], "name", _name))
    put = _setter("places", [code], "local_name", lambda words: words and _name(words))
    yield Field("local_name", say("Local name"), place.local_name, put)
    yield Field("code", say("Code in timetables"), code, put_code)
    yield Field("kind", say("Kind of place"), place.kind, _setter("places", [code], "kind", PlaceKind), KINDS)
    if place.controlled:
        yield _address(graph, code)
