"""Writes a layout of station plans and lines as version 1 of the layout file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from ctc.layout.building.parts import Worked
from ctc.layout.building.plans import line_names, line_speeds
from ctc.layout.elements import Anemometer, Block, ElectricLock, Line, Node, Route
from ctc.layout.file import schema
from ctc.layout.file.network import list_rows
from ctc.layout.file.route_table import settings
from ctc.layout.file.toml_text import document_text, save
from ctc.layout.ids import line_id, local_part
from ctc.layout.layout import Layout
from ctc.model.railway import End, Place, PlaceKind

_Element = TypeVar("_Element", bound=Worked | Node)


def fits_version_1(layout: Layout) -> bool:
    pairs = [frozenset((section.start, section.finish)) for section in layout.railway.sections]
    return not (layout.drawn or layout.boundaries) and len(set(pairs)) == len(pairs)


def write_layout(layout: Layout, path: Path) -> None:
    save(layout_text(layout), path)


def layout_text(layout: Layout) -> str:
    return document_text(_Rows(layout).document(), ("place", "line"))


class _Rows:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._address = layout, layout.addresses.get
        self._line_names = line_names(layout.lines.values(), layout.nodes)
        self._usual_kmh = line_speeds(layout.lines, layout.routes.values())
        self._links_in = defaultdict(list)
        for link in layout.links.values():
            self._links_in[link.circuit].append(link)
        self._ids_at = defaultdict(list)
        for key, code in (*((node.id, node.place) for node in layout.nodes.values()), *layout.place_of.items()):
            self._ids_at[code].append(key)
        self._windows_on = defaultdict(list)
        for window in layout.windows.values():
            self._windows_on[window.segment].append(len(window.circuits))

    def document(self) -> schema.Document:
        railway = self._layout.railway
        return schema.Document(
            format=schema.FORMAT,
            version=schema.VERSION,
            name=railway.name,
            **list_rows(railway),
            place=tuple(map(self._place, railway.places.values())),
            line=tuple(map(self._line, self._layout.lines.values())),
        )

    def _place(self, place: Place) -> schema.PlaceRow:
        layout, code, address = self._layout, place.code, self._address

        def here(elements: Mapping[str, _Element]) -> list[_Element]:
            return [elements[key] for key in self._ids_at[code] if key in elements]

        def short(element: str | None) -> str:
            return local_part(code, element or "")

        def beyond(node: str, leg: str) -> str:
            link = layout.links[leg]
            return short(link.finish if link.start == node else link.start)

        def label(element: str, name: str) -> str | None:
            return None if name == short(element) else name

        def devices(found: Iterable[Anemometer | ElectricLock]) -> tuple[schema.DeviceRow, ...]:
            return tuple(
                schema.DeviceRow(
                    id=short(d.id), name=label(d.id, d.name), circuit=short(d.circuit), address=address(d.id)
                )
                for d in found
            )

        return schema.PlaceRow(
            *(code, place.name, place.local_name, schema.PlaceKind(place.kind), place.alias, address(code)),
            nodes=tuple(schema.NodeRow(short(node.id), node.x, node.y) for node in here(layout.nodes)),
            circuits=tuple(
                schema.CircuitRow(
                    name=circuit.name,
                    max_kmh=circuit.max_kmh,
                    address=address(circuit.id),
                    links=tuple((short(k.start), short(k.finish), k.length_m) for k in self._links_in[circuit.id]),
                )
                for circuit in here(layout.circuits)
                if circuit.id in self._links_in
            ),
            points=tuple(
                schema.PointsRow(
                    p.name, short(p.node), beyond(p.node, p.normal), beyond(p.node, p.reverse), p.throw_s, address(p.id)
                )
                for p in here(layout.points)
            ),
            signals=tuple(
                schema.SignalRow(
                    s.name,
                    "home" if s.kind == "home" else "starting",
                    short(s.node),
                    End.B if s.forward else End.A,
                    address(s.id),
                )
                for s in here(layout.signals)
                if s.node
            ),
            tracks=tuple(
                schema.TrackRow(t.number, short(t.circuit), t.platform or place.kind is PlaceKind.SIGNAL, address(t.id))
                for t in here(layout.tracks)
            ),
            routes=tuple(map(self._route, here(layout.routes))) or None,
            crossings=tuple(
                schema.CrossingRow(
                    id=short(x.id),
                    name=label(x.id, x.name),
                    circuit=short(x.circuit),
                    address=address(x.id),
                    at_departure=x.at_departure,
                )
                for x in here(layout.crossings)
            ),
            anemometers=devices(here(layout.anemometers)),
            electric_locks=devices(here(layout.electric_locks)),
            catenary=tuple(
                schema.CatenaryRow(
                    id=short(c.id),
                    name=label(c.id, c.name),
                    address=address(c.id),
                    circuits=tuple(map(short, c.circuits)),
                )
                for c in here(layout.catenary)
            ),
        )

    def _route(self, route: Route) -> schema.RouteRow:
        entrance, to = self._layout.signals[route.entrance].name, self._exit_name(route)
        return schema.RouteRow(
            entrance=entrance,
            to=to,
            name=None if route.name == f"{entrance}-{to}" else route.name,
            points=settings(route, self._layout),
            circuits=tuple(local_part(route.place, circuit) for circuit in route.circuits),
            max_kmh=None if route.max_kmh == self._usual_kmh.get(route.id) else route.max_kmh,
            address=self._address(route.id),
        )

    def _exit_name(self, route: Route) -> str:
        if route.onto is None:
            return self._layout.signals[route.exit or ""].name
        track = self._layout.tracks.get(route.onto)
        return f"T{track.number}" if track else self._line_names[route.onto, route.onto_forward]

    def _line(self, line: Line) -> schema.LineRow:
        signals = self._layout.signals
        return schema.LineRow(
            places=line.places,
            number=line.number,
            id=None if line.id == line_id((line.places[0], line.places[-1]), line.number) else line.id,
            address=self._address(line.id),
            from_home=signals[line.start.home or ""].name if line.start else None,
            to_home=signals[line.finish.home or ""].name if line.finish else None,
            halts=line.halts or None,
            speeds=line.speeds,
            windows=tuple(self._windows_on[line.id]),
            blocks=tuple(map(self._block, line.blocks)),
        )

    def _block(self, block: Block) -> schema.BlockRow:
        forward, backward, address = block.forward_signal, block.backward_signal, self._address
        return schema.BlockRow(
            *(block.circuit, block.length_m, self._layout.circuits[block.circuit].max_kmh, address(block.circuit)),
            *(forward, address(forward or ""), backward, address(backward or "")),
        )
