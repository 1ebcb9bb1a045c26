"""The next hours of the plan as a dispatching problem, and a solution of it as orders of trains on segments.

The problem begins where the routes that are set end. It ends at one moment of the forecast, and every train must finish
it where the plan has it then. The plan after that moment therefore fits on to any solution.

A line that holds several trains is split into as many parts. Two trains cannot pass on them, so that also keeps
opposing trains apart. The trains of a diagram are one train of the problem.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from math import ceil

from ars.optimiser.solver.model import DelayCost, Event, Operation, Problem, Use
from ars.plan.diagrams import start_after
from ars.plan.pathing import Search, last_granted
from ars.plan.plan import Plan
from ars.plan.steps import LEAST_HEADWAY_S, ROUTE_SETTING_S, Queue, Run, Step, entry_waits, exit_lag_s, handover_s
from timetable.course import WRONG_LINE_COST, Choice, Position

COST_SCALE = 10  # The solver counts in whole numbers, and a class's weight need not be one.
MOST_DELAY_S = 3600  # A stop that a train could lose this much before and still reach on time costs nothing.

Orders = dict[str, list[tuple[str, int]]]  # For each segment, the train and the stage of each visit.


@dataclass(frozen=True, slots=True)
class Situation:
    """`start` is the present plan. `visits` gives the train, stage and segment of each operation that enters one.

    `links` has each train that forms another, with that one.
    """

    problem: Problem
    start: list[Event]
    visits: dict[tuple[int, int], tuple[str, int, str]]
    links: tuple[tuple[str, str], ...] = ()

    def orders(self, events: Sequence[Event]) -> Orders:
        found: Orders = defaultdict(list)
        for event in events:
            if visit := self.visits.get((event.train, event.operation)):
                found[visit[2]].append(visit[:2])
        return found


def situation(plan: Plan, runs: Sequence[Run], search: Search, until_s: int) -> Situation | None:
    """None while a train on the railway has no path, or a dispatcher has put more on a line than the plan would."""
    if any(run.steps and not run.diagram()[-1].planned for run in runs):
        return None
    window = _Window(plan, search, until_s)
    last_steps = (run.steps[run.granted - 1] for run in runs if run.granted)
    if any(step.queue and window.part_at_start(step) < 0 for step in last_steps):
        return None
    chains = [_Chain(window, run) for run in runs if run.steps and not run.formed_by and window.has(run.steps[0])]
    problem = Problem(
        tuple(tuple(node.operation() for node in chain.nodes) for chain in chains),
        tuple(
            DelayCost(train, index, *cost)
            for train, chain in enumerate(chains)
            for index, node in enumerate(chain.nodes)
            for cost in node.costs
        ),
    )
    visits = {
        (train, index): node.visit
        for train, chain in enumerate(chains)
        for index, node in enumerate(chain.nodes)
        if node.visit
    }
    links = tuple((run.number, run.forms.number) for run in runs if run.forms)
    return Situation(problem, list(_in_order(chains)), visits, links)


@dataclass(slots=True)
class _Node:
    """An operation under construction. Each of `costs` is a threshold, a coefficient and an increment."""

    uses: tuple[Use, ...]
    duration_s: int = 0
    earliest_s: int = 0
    latest_s: int | None = None
    visit: tuple[str, int, str] | None = None
    successors: list[int] = field(default_factory=list)
    costs: list[tuple[int, int, int]] = field(default_factory=list)

    def operation(self) -> Operation:
        return Operation(tuple(self.successors), self.duration_s, self.uses, max(0, self.earliest_s), self.latest_s)


class _Window:
    def __init__(self, plan: Plan, search: Search, until_s: int) -> None:
        self.plan, self.search, self._until_s = plan, search, until_s
        self._free_s: dict[tuple[Queue, bool, int], int] = {}

    def has(self, step: Step) -> bool:
        return step.granted or step.time_s < self._until_s

    def free_s(self, queue: Queue, choice: Choice) -> int:
        """When the trains whose routes are set let another into a segment."""
        key = (queue, choice.forward, choice.first_blocks)
        if key not in self._free_s:
            last = last_granted(queue.steps)
            ahead = entry_waits(queue.steps[last], choice, queue.room(choice)) if last >= 0 else []
            self._free_s[key] = max((other.time_s + lag_s for other, lag_s in ahead if other.granted), default=0)
        return self._free_s[key]

    def part_at_start(self, step: Step) -> int:
        return _part(step, sum(1 for _ in _still_ahead(step, lambda other: other.granted)))

    def part_at_end(self, step: Step) -> int:
        return _part(step, sum(1 for _ in _still_ahead(step, self.has)))


def _still_ahead(step: Step, has_made: Callable[[Step], bool]) -> Iterator[Step]:
    ahead = step.ahead
    while ahead and not has_made(ahead.exit):
        yield ahead
        ahead = ahead.ahead


def _part(step: Step, trains_ahead: int) -> int:
    assert step.queue is not None
    return step.queue.capacity - 1 - trains_ahead


class _Chain:
    """One set's operations. `taken` has, for each step of the present plan, its operations in order."""

    def __init__(self, window: _Window, first: Run) -> None:
        self._window = window
        self.nodes: list[_Node] = []
        self.taken: list[tuple[Step | None, list[int]]] = []
        steps = [step for run in first.diagram() for step in run.steps if step.queue or not run.forms]
        held = next(reversed([step for step in steps if step.granted]), None)
        coming = list(takewhile(window.has, (step for step in steps if not step.granted)))
        self._last = coming[-1] if coming else held
        ends: dict[tuple[str, bool] | None, list[int]] = {
            (held.segment.id, held.forward) if held else None: [self._stand(held)]
        }
        for step in coming:
            ends = self._stage(step, ends, step is coming[0])
        self._prune()

    def _add(self, node: _Node, after: Sequence[int]) -> int:
        for index in after:
            self.nodes[index].successors.append(len(self.nodes))
        self.nodes.append(node)
        return len(self.nodes) - 1

    def _stand(self, held: Step | None) -> int:
        """It starts in its depot, or at the far end of its routes, behind any trains that are there already."""
        if held is None or held.queue is None:
            self.taken.append((None, [self._add(_Node(()), ())]))
            return 0
        first = self._window.part_at_start(held)
        last = self._window.part_at_end(held) if held is self._last else held.queue.capacity - 1
        parts = _parts(held, held.queue, held.forward)
        for part in range(first, last + 1):
            self._add(_Node((parts[part][0],), latest_s=0 if part == first else None), range(len(self.nodes))[-1:])
        self.taken.append((held, list(range(len(self.nodes)))))
        return len(self.nodes) - 1

    def _stage(
        self, step: Step, ends: dict[Position | None, list[int]], first: bool
    ) -> dict[Position | None, list[int]]:
        run, search = step.run, self._window.search
        earliest_s = run.floors_s[step.index]
        if first:
            earliest_s = max(step.ready_s(), min(step.time_s, search.now_s))
            if run.formed_by and not step.index:
                earliest_s = max(earliest_s, step.time_s)
            leader = step.prev.ahead if step.prev and step.prev.queue and step.prev.queue.capacity > 1 else None
            if leader and leader.exit.granted and step.prev and leader.forward == step.prev.forward:
                earliest_s = max(earliest_s, leader.exit.time_s + exit_lag_s(leader.exit, step.times))
        if step.queue is None:
            after = [index for indexes in ends.values() for index in indexes]
            self.taken.append((step, [self._add(_Node((), earliest_s=earliest_s), after)]))
            return {}
        # A train that is too long for a segment holds the one before it too, so each way in is a node of its own.
        groups: dict[tuple[Position, Position | None], list[tuple[Position | None, Choice]]] = defaultdict(list)
        for origin in ends:
            for choice in self._choices(step, origin):
                apart = choice.short and step is not self._last
                groups[(choice.segment, choice.forward), origin if apart else None].append((origin, choice))
        reached: dict[Position | None, list[int]] = defaultdict(list)
        for (position, overhung), ways in groups.items():
            after = [index for origin, _ in ways for index in ends[origin]]
            nodes = self._enter(step, [choice for _, choice in ways], earliest_s, after, overhung is not None)
            reached[position].append(nodes[-1])
            left = _left_for(step)
            before = (left.segment.id, left.forward) if left else None
            if position == (step.segment.id, step.forward) and any(origin == before for origin, _ in ways):
                self.taken.append((step, nodes))
        return reached

    def _choices(self, step: Step, origin: Position | None) -> list[Choice]:
        run, opens_s = step.run, self._window.search.opens_s
        choices = run.running.stages[step.index].choices.get(origin, ())
        if origin and not step.index:
            choices = tuple(choice for choice in run.running.stages[0].choices[None] if choice.segment == origin[0])
        elif run.forms and not step.exit.queue:
            choices = tuple(choice for choice in choices if start_after(choice, run.forms.running))
        planned = [choice for choice in choices if (choice.segment, choice.forward) == (step.segment.id, step.forward)]
        if step is self._last or step.index in run.required or run.pins:
            return planned
        if origin and not step.index:
            return list(choices)
        usual = [choice for choice in choices if choice.listed and not choice.wrong_line]
        return list(dict.fromkeys(planned + [c for c in usual if not (opens_s and opens_s(c, run.number))]))

    def _enter(self, step: Step, ways: list[Choice], earliest_s: int, after: list[int], overhangs: bool) -> list[int]:
        window, index, way = self._window, step.index, min(ways, key=lambda choice: choice.cost)
        queue = window.plan.queues[way.segment]
        parts = _parts(step, queue, way.forward)
        nodes = [_Node((use,), duration_s) for use, duration_s in parts]
        if step is self._last:
            del nodes[window.part_at_end(step) + 1 :]
        if not index and queue.capacity > 1:
            # It starts part of the way along, with no train behind it.
            behind = queue.capacity - 1 - queue.room(way)
            nodes[: min(behind, len(nodes) - 1)] = [_Node(tuple(use for use, _ in parts[: behind + 1]))]
            nodes[1].duration_s = sum(span_s for _, span_s in parts[: behind + 1])
        if overhangs:
            nodes[0].uses += tuple(Use(use.resource, 1) for use in self.nodes[after[0]].uses[:1])
        entry = nodes[0]
        entry.visit = (step.run.number, index, way.segment)
        entry.earliest_s = max(earliest_s, window.free_s(queue, way))
        entry.costs = list(self._costs(step, way))
        return [self._add(node, after if node is entry else [len(self.nodes) - 1]) for node in nodes]

    def _costs(self, step: Step, way: Choice) -> Iterator[tuple[int, int, int]]:
        """The last step stands for all later stops. A track is charged for the way out of it, as well as the way in."""
        running, times = step.run.running, step.times
        later = [times.need_s + slack_s for slack_s in running.slack_s[times.first_stop :]]
        for due_s in later if step is self._last else times.dues_s:
            if due_s < step.time_s + MOST_DELAY_S:
                yield max(0, due_s), ceil(COST_SCALE * running.weight), 0
        if running.stages[step.index].on_line:
            cost = WRONG_LINE_COST * way.wrong_line
        else:
            onward = running.stages[step.index + 1 : step.index + 2]
            out = [c.cost for stage in onward for c in stage.choices.get((way.segment, way.forward), ())]
            cost = way.cost + min(out, default=0)
        if cost:
            yield 0, 0, COST_SCALE * cost

    def _prune(self) -> None:
        """Leave out the operations that lead nowhere."""
        alive = {len(self.nodes) - 1}
        for index in reversed(range(len(self.nodes) - 1)):
            if not alive.isdisjoint(self.nodes[index].successors):
                alive.add(index)
        if len(alive) < len(self.nodes):
            renamed = {old: new for new, old in enumerate(sorted(alive))}
            self.nodes = [self.nodes[old] for old in renamed]
            for node in self.nodes:
                node.successors = [renamed[old] for old in node.successors if old in alive]
            self.taken = [(step, [renamed[old] for old in nodes]) for step, nodes in self.taken]


def _parts(step: Step, queue: Queue, forward: bool) -> list[tuple[Use, int]]:
    """What the train holds in each part of a segment, and for how long at least. These give the plan's headways."""
    run, times, leaves = step.run, step.times, step.exit.times
    name, count, release_s = queue.segment.id, queue.capacity, leaves.clears_s + ROUTE_SETTING_S
    if count == 1:
        turns_s = handover_s(run, run.forms) if run.forms and not step.exit.queue else 0
        return [(Use(name, release_s), leaves.run_s + turns_s)]
    headway_s = max(times.headway_s + ROUTE_SETTING_S, LEAST_HEADWAY_S)
    last_s = min(leaves.run_s, max(0, leaves.last_block_s + leaves.vacates_s - release_s))
    first_s = leaves.run_s - last_s if count == 2 else min(headway_s - 1, leaves.run_s - last_s)
    rest_s, middle = leaves.run_s - last_s - first_s, range(count - 2)
    spans = [
        (max(1, headway_s - first_s), first_s),
        *((1, (rest_s + part) // len(middle)) for part in middle),
        (release_s, last_s),
    ]
    names = range(count) if forward else reversed(range(count))
    return [(Use(f"{name}#{part}", lag_s), span_s) for part, (lag_s, span_s) in zip(names, spans, strict=True)]


def _left_for(step: Step) -> Step | None:
    """The step before, which for a train's first is the last of the one that forms it."""
    return step.prev or (step.run.formed_by.steps[-2] if step.run.formed_by else None)


def _in_order(chains: Sequence[_Chain]) -> Iterator[Event]:
    """The present plan as events. Trains on a line move up to its far end as soon as there is room."""
    lines: dict[Queue | None, list[tuple[int, list[int]]]] = defaultdict(list)
    holder: dict[str, int] = {}
    at: dict[int, int] = {}

    def move(train: int, node: int) -> Event:
        nodes = chains[train].nodes
        for use in nodes[at[train]].uses if train in at else ():
            del holder[use.resource]
        holder.update((use.resource, train) for use in nodes[node].uses)
        at[train] = node
        return Event(0, train, node)

    def move_up(queue: Queue | None) -> Iterator[Event]:
        for train, rest in lines[queue]:
            while rest and all(holder.get(use.resource, train) == train for use in chains[train].nodes[rest[0]].uses):
                yield move(train, rest.pop(0))
        lines[queue] = [entry for entry in lines[queue] if entry[1]]

    starts = [(train, *chain.taken[0]) for train, chain in enumerate(chains)]
    for train, held, nodes in sorted(starts, key=lambda start: start[1].time_s if start[1] else 0):
        yield move(train, nodes[0])
        lines[held.queue if held else None].append((train, nodes[1:]))
    later = [(train, step, nodes) for train, chain in enumerate(chains) for step, nodes in chain.taken[1:] if step]
    for train, step, nodes in sorted(later, key=lambda entry: entry[1].tied_s):
        if step.prev:
            yield from move_up(step.prev.queue)
        yield from move_up(step.queue)
        yield move(train, nodes[0])
        lines[step.queue].append((train, nodes[1:]))
    for queue in list(lines):
        yield from move_up(queue)
