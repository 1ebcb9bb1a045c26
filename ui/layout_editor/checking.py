"""Finds the mistakes in a track graph, and the thing on the sheet that each is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from ctc.base.problems import BadInput
from ctc.base.text import Text, say
from ctc.layout.building.derive import build_layout
from ctc.layout.graph import TrackGraph
from ctc.layout.layout import Layout
from ui.layout_editor.edits.geometry import Kind, Thing, platforms_of


class Mistake(NamedTuple):
    """A railway with one that is `grave` cannot be run."""

    text: Text
    thing: Thing | None
    grave: bool = False


class Checked(NamedTuple):
    layout: Layout | None
    mistakes: list[Mistake]


def check(graph: TrackGraph) -> Checked:
    if not graph.links:
        return Checked(None, [])
    try:
        layout = build_layout(graph)
    except BadInput as bad:
        things = _by_name(graph)
        words = ((each.where or graph.name, each.cause) for each in bad.problems)
        return Checked(
            None, [Mistake(say("{subject}: {state}", subject=at, state=why), things.get(at), True) for at, why in words]
        )
    return Checked(layout, [*_unworked(graph, layout), *_twins(graph, layout)])


def _by_name(graph: TrackGraph) -> dict[str, Thing]:
    """By what the builder's problems call them."""
    found = {f"{word} {key}": Thing(Kind.NODE, key) for key in graph.nodes for word in ("node", "boundary")}
    found |= {f"link {key}": Thing(Kind.LINK, key) for key in graph.links}
    found |= {f"diamond {' × '.join(pair)}": Thing(Kind.LINK, pair[0]) for pair in graph.diamonds}
    found |= {
        f"points {n}": Thing(Kind.NODE, each.node) for each in graph.points.values() for n in (each.name, each.id)
    }
    found |= {
        f"signal {n}": Thing(Kind.SIGNAL, each.id) for each in graph.signals.values() for n in (each.name, each.id)
    }
    found |= {f"route {each.name}": Thing(Kind.SIGNAL, each.entrance) for each in graph.routes}
    for thing in platforms_of(graph):
        platform = graph.platforms[thing.id][thing.nth]
        found[f"platform {platform.name or platform.number} of {platform.place}"] = thing
    return found


def _unworked(graph: TrackGraph, layout: Layout) -> Iterator[Mistake]:
    set_by_routes = {key for route in layout.routes.values() for key, _ in route.points}
    for points in graph.points.values():
        if points.id not in set_by_routes:
            text = say("No route runs over points {name}. Put a signal before them.", name=points.name)
            if graph.routes:
                text = say("No stated route runs over points {name}. Derive routes from the track.", name=points.name)
            yield Mistake(text, Thing(Kind.NODE, points.node))
    entered = {route.onto for route in layout.routes.values()}
    platforms = {
        (each.place, each.number): thing
        for thing in platforms_of(graph)
        for each in [graph.platforms[thing.id][thing.nth]]
    }
    for track in (each for each in layout.tracks.values() if each.station):
        name, thing = layout.describe(track.id), platforms.get((track.station, track.number))
        if not (track.signal_a or track.signal_b):
            yield Mistake(say("No train can leave {track}: it has no signal.", track=name), thing)
        elif track.id not in entered:
            yield Mistake(say("No route leads to {track}.", track=name), thing)
    reached = {code for pair in layout.railway.between for code in pair}
    for code, thing in {code: thing for (code, _), thing in platforms.items() if code not in reached}.items():
        yield Mistake(say("No train can run between {place} and another place.", place=graph.places[code].label), thing)


def _twins(graph: TrackGraph, layout: Layout) -> Iterator[Mistake]:
    """Within one interlocking, each kind of thing has its own names and addresses."""
    links = {link.circuit: Thing(Kind.LINK, link.id) for link in graph.links.values()}
    kinds: tuple[tuple[Any, dict[str, Thing]], ...] = (
        (layout.signals, {key: Thing(Kind.SIGNAL, key) for key in graph.signals}),
        (layout.points, {key: Thing(Kind.NODE, each.node) for key, each in graph.points.items()}),
        (layout.circuits, links),
    )
    for elements, things in kinds:
        first: dict[object, dict[object, str]] = defaultdict(dict)
        for each in (each for each in elements.values() if each.id in things):
            one = layout.describe(each.id)
            if first["name"].setdefault((each.place, each.name), each.id) != each.id:
                yield Mistake(say("{element} has the same name as another.", element=one), things[each.id])
            if (other := first["address"].setdefault((each.place, layout.addresses[each.id]), each.id)) != each.id:
                text = say("{one} and {other} have the same field address.", one=one, other=layout.describe(other))
                yield Mistake(text, things[each.id], grave=True)
