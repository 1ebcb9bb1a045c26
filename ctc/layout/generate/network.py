"""Makes a track graph from a railway's tables.

Whatever its route, a train runs exactly a section's `km` from one platform's centre to the next.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

from ctc.base.problems import BadInput, Problem
from ctc.layout.building.derive import build_layout
from ctc.layout.building.plans import HALT_CLEARANCE_M, empty_graph
from ctc.layout.building.stretches import Stretch, stretches
from ctc.layout.building.structure import Part, flaws
from ctc.layout.elements import Block, CatenarySection, Circuit, CircuitId, Line, LineEnd, SegmentId, SignalId
from ctc.layout.generate.blocks import block_boundaries
from ctc.layout.generate.station import Lead, Station
from ctc.layout.graph import Post, TrackGraph
from ctc.layout.ids import element_id, line_id
from ctc.layout.layout import Layout
from ctc.model.railway import End, Railway

MOST_LINES_AT_AN_END = 16
LEAST_GAP_M = 20.0  # Between a home signal and the next place's home signal or platform.

# A stretch's index, a line's number, and whether this is the line's start.
_Joint = tuple[int, int, bool]
TrackLengths = Mapping[str, Sequence[float]]


def generate(railway: Railway) -> Layout:
    return build_layout(generate_graph(railway))


def generate_graph(railway: Railway, tracks_m: TrackLengths | None = None) -> TrackGraph:
    """`tracks_m` has the length of each track at the places where that is known."""
    if unsound := [flaw for flaw in flaws(railway) if flaw.part in (Part.PLACE, Part.SECTION)]:
        raise BadInput(Problem(railway.name, flaw.cause) for flaw in unsound)
    graph = empty_graph(railway)
    joined = stretches(railway)
    leads = _lay_stations(graph, railway, joined, tracks_m or {})
    if crowded := list(_crowded(railway, joined, leads)):
        raise BadInput(Problem(railway.name, cause) for cause in crowded)
    alike = Counter((stretch.places[0], stretch.places[-1]) for stretch in joined)
    for index, stretch in enumerate(joined):
        ends = stretch.places[0], stretch.places[-1]
        title = ends if alike[ends] == 1 else (*stretch.places[:2], stretch.places[-1])[: len(stretch.places)]
        if line_id(title, 1) in graph.lines:
            title = (f"{title[0]}.{stretch.start_end}", *title[1:-1], f"{title[-1]}.{stretch.finish_end}")
        for number in range(1, stretch.tracks + 1):
            start, finish = leads.get((index, number, True)), leads.get((index, number, False))
            _lay_line(graph, line_id(title, number), number, stretch, start, finish)
    return graph


def _lay_stations(
    graph: TrackGraph, railway: Railway, joined: Sequence[Stretch], tracks_m: TrackLengths
) -> dict[_Joint, Lead]:
    meeting: dict[tuple[str, End], list[tuple[int, bool]]] = defaultdict(list)
    # The main line is on top: one that runs on in the place's own direction, with the most tracks, listed first.
    for index, stretch in sorted(enumerate(joined), key=lambda s: (s[1].start_end is s[1].finish_end, -s[1].tracks)):
        meeting[stretch.places[0], stretch.start_end].append((index, True))
        meeting[stretch.places[-1], stretch.finish_end].append((index, False))

    leads: dict[_Joint, Lead] = {}
    for code, place in railway.places.items():
        if not place.controlled:
            continue
        sections = {
            end: [(joined[i].sections[0 if starts else -1], joined[i].tracks) for i, starts in meeting[code, end]]
            for end in End
        }
        if max(sum(lines for _, lines in found) for found in sections.values()) > MOST_LINES_AT_AN_END:
            cause = f"more than the limit of {MOST_LINES_AT_AN_END} lines meet at one end of {place.name} ({code})"
            raise BadInput([Problem(railway.name, cause)])
        for end, laid in Station(graph, place, sections, tracks_m.get(code)).lay().items():
            joints = []
            for index, starts in meeting[code, end]:
                numbers = range(1, joined[index].tracks + 1)
                # Trains keep left, so line 1 is the upper one where it runs towards end B.
                joints += [(index, n, starts) for n in (numbers if starts == (end is End.B) else reversed(numbers))]
            leads |= zip(joints, laid, strict=True)
    return leads


def _crowded(railway: Railway, joined: Sequence[Stretch], leads: Mapping[_Joint, Lead]) -> Iterator[str]:
    for index, stretch in enumerate(joined):
        start, finish = (leads.get((index, 1, starts)) for starts in (True, False))
        for at, section in enumerate(stretch.sections):
            beside = [lead for lead, its in ((start, 0), (finish, len(stretch.sections) - 1)) if lead and at == its]
            if (needed_m := sum(lead.reach_m for lead in beside) + LEAST_GAP_M) > section.km * 1000:
                names = " and ".join(railway.places[lead.place].name for lead in beside)
                yield (
                    f"track_m is too long at {names}: section {section.start}–{section.finish} is "
                    f"{section.km * 1000:.0f} m, and the tracks and throats need {needed_m:.0f} m of it"
                )


def _lay_line(
    graph: TrackGraph, key: str, number: int, stretch: Stretch, start: Lead | None, finish: Lead | None
) -> None:
    first_m = -start.reach_m if start else HALT_CLEARANCE_M
    centres_m = [round(m, 3) for m in accumulate((s.km * 1000 for s in stretch.sections), initial=first_m)]
    length_m = round(centres_m[-1] + (-finish.reach_m if finish else HALT_CLEARANCE_M), 3)
    halts = tuple(zip(stretch.places, centres_m, strict=True))[bool(start) : -1 if finish else None]
    limits_m = (*centres_m[1:-1], length_m)
    speeds = tuple((up_to_m, section.max_kmh) for up_to_m, section in zip(limits_m, stretch.sections, strict=True))

    spans = list(pairwise(block_boundaries(length_m, [at_m for _, at_m in halts], stretch.tracks)))
    owners = []
    for index, (from_m, to_m) in enumerate(spans):
        lead = start if start and (from_m + to_m <= length_m or not finish) else finish
        assert lead is not None
        label = f"{lead.end}{lead.number}-{index + 1 if lead is start else len(spans) - index}"
        circuit = Circuit(CircuitId(element_id(lead.place, f"{label}T")), f"{label}T", lead.place)
        graph.circuits[circuit.id] = circuit
        owners.append((lead, label, circuit.id))
    circuits = tuple(circuit_id for _, _, circuit_id in owners)

    def block_signal(index: int, forward: bool) -> SignalId | None:
        behind = index - 1 if forward else index + 1
        if not 0 <= behind < len(circuits):
            return None
        lead, label, _ = owners[index]
        outwards = forward == (lead is start)
        name = label + ("R" if outwards == (lead.end is End.B) else "L")
        return SignalId(element_id(lead.place, name))

    blocks = tuple(
        Block(circuits[index], round(to_m - from_m, 6), block_signal(index, True), block_signal(index, False))
        for index, (from_m, to_m) in enumerate(spans)
    )
    ends = _home(graph, start), _home(graph, finish)
    graph.lines[key] = Line(SegmentId(key), number, stretch.tracks, *ends, stretch.places, blocks, halts, speeds)

    feeder = start or finish
    assert feeder is not None
    name = f"OH-{feeder.end}{feeder.number}"
    wires = CatenarySection(element_id(feeder.place, name), name, feeder.place, circuits)
    graph.catenary[wires.id] = wires


def _home(graph: TrackGraph, lead: Lead | None) -> LineEnd | None:
    if lead is None:
        return None
    name = f"{lead.number}{'R' if lead.end is End.A else 'L'}"
    post = Post(element_id(lead.place, name), name, lead.node, lead.link, place=lead.place)
    graph.signals[post.id] = post
    return LineEnd(lead.place, lead.end, lead.node, SignalId(post.id))
