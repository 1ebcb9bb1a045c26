"""Makes a full layout from a railway's tables.

Whatever its route, a train runs exactly a section's `km` from one platform's centre to the next.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from ctc.base.problems import BadInput, Problem
from ctc.layout.building.blocks import HALT_CLEARANCE_M, block_boundaries
from ctc.layout.building.parts import Parts
from ctc.layout.building.routes import find_routes
from ctc.layout.building.stretches import Stretch, stretches
from ctc.layout.building.structure import Part, flaws
from ctc.layout.elements import Block, CatenarySection, Circuit, Line, LineEnd, Signal, SignalKind
from ctc.layout.generate.station import Lead, Station
from ctc.layout.ids import element_id, line_id
from ctc.layout.layout import Layout
from ctc.model.railway import End, Railway

MOST_LINES_AT_AN_END = 16

# A stretch's index, a line's number, and whether this is the line's start.
_Joint = tuple[int, int, bool]


def generate(railway: Railway) -> Layout:
    return generate_parts(railway).finish(railway)


def generate_parts(railway: Railway) -> Parts:
    if unsound := [flaw for flaw in flaws(railway) if flaw.part in (Part.PLACE, Part.SECTION)]:
        raise BadInput(Problem(railway.name, flaw.cause) for flaw in unsound)
    parts = Parts()
    joined = stretches(railway)
    leads = _lay_stations(parts, railway, joined)
    alike = Counter((stretch.places[0], stretch.places[-1]) for stretch in joined)
    for index, stretch in enumerate(joined):
        ends = stretch.places[0], stretch.places[-1]
        title = ends if alike[ends] == 1 else (*stretch.places[:2], stretch.places[-1])[: len(stretch.places)]
        for number in range(1, stretch.tracks + 1):
            start, finish = leads.get((index, number, True)), leads.get((index, number, False))
            _lay_line(parts, line_id(title, number), number, stretch, start, finish)
    parts.routes = find_routes(parts)
    return parts


def _lay_stations(parts: Parts, railway: Railway, joined: Sequence[Stretch]) -> dict[_Joint, Lead]:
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
        for end, laid in Station(parts, place, sections).lay().items():
            joints = []
            for index, starts in meeting[code, end]:
                numbers = range(1, joined[index].tracks + 1)
                # Trains keep left, so line 1 is the upper one where it runs towards end B.
                joints += [(index, n, starts) for n in (numbers if starts == (end is End.B) else reversed(numbers))]
            leads |= zip(joints, laid, strict=True)
    return leads


def _lay_line(parts: Parts, key: str, number: int, stretch: Stretch, start: Lead | None, finish: Lead | None) -> None:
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
        circuit = Circuit(element_id(lead.place, f"{label}T"), f"{label}T", lead.place)
        parts.circuits[circuit.id] = circuit
        owners.append((lead, label, circuit.id))
    circuits = tuple(circuit_id for _, _, circuit_id in owners)

    def block_signal(index: int, forward: bool) -> str | None:
        behind = index - 1 if forward else index + 1
        if not 0 <= behind < len(circuits):
            return None
        lead, label, _ = owners[index]
        outwards = forward == (lead is start)
        name = label + ("R" if outwards == (lead.end is End.B) else "L")
        signal = Signal(element_id(lead.place, name), name, lead.place, SignalKind.BLOCK, circuits[behind], forward)
        parts.signals[signal.id] = signal
        return signal.id

    blocks = tuple(
        Block(circuits[index], round(to_m - from_m, 6), block_signal(index, True), block_signal(index, False))
        for index, (from_m, to_m) in enumerate(spans)
    )
    ends = _home(parts, start, circuits[0]), _home(parts, finish, circuits[-1])
    parts.lines[key] = Line(key, number, stretch.tracks, *ends, stretch.places, blocks, halts, speeds)

    feeder = start or finish
    assert feeder is not None
    name = f"OH-{feeder.end}{feeder.number}"
    wires = CatenarySection(element_id(feeder.place, name), name, feeder.place, circuits)
    parts.catenary[wires.id] = wires


def _home(parts: Parts, lead: Lead | None, rear: str) -> LineEnd | None:
    if lead is None:
        return None
    forward = lead.end is End.A
    name = f"{lead.number}{'R' if forward else 'L'}"
    signal = Signal(element_id(lead.place, name), name, lead.place, SignalKind.HOME, rear, forward, lead.node)
    parts.signals[signal.id] = signal
    return LineEnd(lead.place, lead.end, lead.node, signal.id)
