"""Fits one train into a schedule, by an A* search through the gaps between the other trains.

A gap is a stretch of the schedule's order, not of time. The train may stay in one for longer than there is time
for, and so push those behind it, at their estimated price. Whatever it does, the result is an order, so it is
free of deadlock, and two trains never swap places within one second.
"""

from __future__ import annotations

from typing import Any

from ars.optimiser.solver.chance import uniform
from ars.optimiser.solver.compiling import kernel
from ars.optimiser.solver.tables import END, NEVER, NONE, Tables
from ars.optimiser.solver.timing import cost_at

# Among ways that cost the same, take the early one, then the one that has got furthest, then any.
HASTE = 1e-3
TIE = 1e-6


@kernel
def find_way(tables: Tables, number: int, price: float, noise: float) -> int:
    """The last label of the cheapest way for a train that is taken out, or NONE.

    The cost of pushing others counts `price` times, and each operation bears a random toll of up to `noise`.
    """
    ops, labels, state, train = tables.ops, tables.labels, tables.state[0], tables.trains[number]
    first = train.entry if train.cut_at == NONE else train.cut_at
    for index in range(first, train.exit + 1):
        ops[index].label, ops[index].toll = NONE, noise * uniform(state)
    root = labels[0]
    root.op, root.time, root.place, root.limit, root.must_by = train.cut_at, 0, 0, END, NEVER
    root.ahead_of, root.last_push, root.cost, root.depth = NONE, NONE, 0.0, 0
    if train.cut_at != NONE:
        root.place = ops[first].place + 1
        _find_gap(ops[first], root, ops, tables.uses, tables.resources, tables.slots)
        root.time = ops[first].time
    state.labels, state.queued = 0, 0
    _push(tables.queue, labels, state)
    while state.queued > 0:
        current = _pop(tables.queue, labels, state)
        label = labels[current]
        if not label.beaten:
            if label.op == train.exit:
                return current
            if label.op == NONE:
                _step(tables, current, first, price)
            else:
                for row in range(ops[label.op].successor, ops[label.op].successor_end):
                    _step(tables, current, int(tables.successors[row]), price)
    return NONE


@kernel
def _step(tables: Tables, parent: int, index: int, price: float) -> None:
    """Queue a label for each gap in which the operation could follow the label `parent`."""
    ops, labels, state = tables.ops, tables.labels, tables.state[0]
    op, source = ops[index], labels[parent]
    ready = op.lb if source.op == NONE else max(op.lb, source.time + ops[source.op].duration)
    place, limit = source.place, source.limit
    while place <= limit and state.labels < len(labels):
        state.work += 3 + op.use_end - op.use
        label = labels[state.labels]
        label.op, label.parent, label.depth, label.beaten = index, parent, source.depth + 1, False
        label.time, label.place, label.limit, label.cost = ready, place, END, source.cost + op.toll
        _find_gap(op, label, ops, tables.uses, tables.resources, tables.slots)
        if label.place > limit or label.place >= END or label.time > min(op.ub, source.must_by):
            return
        place = label.limit + 1
        if op.successor == op.successor_end and label.limit < END:
            continue  # An exit holds its resources for ever, so it needs the last gap.
        _charge(label, state.labels, source, ops, labels, price)
        label.rank = label.cost + op.base + op.slope * max(0.0, label.time - op.relaxed)
        label.rank += HASTE * (label.time - op.earliest) - TIE * (label.depth + uniform(state))
        label.cost += cost_at(op, tables.terms, label.time)
        if _is_new(op, label, labels, 2 * state.labels > len(labels)):
            label.sibling, op.label = op.label, state.labels
            _push(tables.queue, labels, state)


@kernel
def _find_gap(op: Any, label: Any, ops: Any, uses: Any, resources: Any, slots: Any) -> None:
    """Move the label on to the first place at which all the operation's resources are free."""
    row, urgent = op.use_end, NEVER
    while True:
        if row == op.use_end:
            label.limit, label.must_by, label.ahead_of, urgent = END, NEVER, NONE, NEVER
        row -= 1
        if row < op.use or label.place >= END:
            return
        resource, release = resources[uses[row].resource], uses[row].release
        low, high = resource.slot, resource.slot_end
        while low < high:
            middle = (low + high) >> 1
            if slots[middle].end < label.place:
                low = middle + 1
            else:
                high = middle
        while low < resource.slot_end and slots[low].start < label.place:
            label.place = slots[low].end + 1
            low += 1
            row = op.use_end  # The resources that were free at the old place must be looked at again.
        if low > resource.slot and slots[low - 1].train != op.train:
            label.time = max(label.time, slots[low - 1].free_at)
        if low < resource.slot_end:
            label.limit = min(label.limit, slots[low].start)
            waiting = ops[slots[low].op]
            label.must_by = min(label.must_by, waiting.must_by - release)
            by = min(waiting.own_by, waiting.others_by) - release
            if by < urgent:
                urgent, label.ahead_of, label.release = by, slots[low].op, release


@kernel
def _charge(label: Any, number: int, source: Any, ops: Any, labels: Any, price: float) -> None:
    """Add the price of leaving `source` this late. A train that was pushed before is charged only the excess."""
    label.last_push = source.last_push
    if source.ahead_of == NONE:
        return
    waiting, time = ops[source.ahead_of], label.time + source.release
    charge = waiting.own_rate * max(0, time - waiting.own_by) + waiting.others_rate * max(0, time - waiting.others_by)
    if charge > 0:
        earlier = source.last_push
        while earlier != NONE and labels[earlier].pushed != waiting.train:
            earlier = labels[labels[earlier].parent].last_push
        paid = 0.0 if earlier == NONE else labels[earlier].charge
        if charge > paid:
            label.cost += price * (charge - paid)
            label.pushed, label.charge, label.last_push = waiting.train, charge, number


@kernel
def _is_new(op: Any, label: Any, labels: Any, crowded: bool) -> bool:
    """Whether no other label in this gap is as good. When labels run short, any that is as free to move will do."""
    number = op.label
    while number != NONE:
        other = labels[number]
        if other.limit == label.limit and not other.beaten:
            if other.place <= label.place and (crowded or (other.time <= label.time and other.cost <= label.cost)):
                return False
            other.beaten = label.place <= other.place and label.time <= other.time and label.cost <= other.cost
        number = other.sibling
    return True


@kernel
def _push(queue: Any, labels: Any, state: Any) -> None:
    at, rank = state.queued, labels[state.labels].rank
    while at > 0 and labels[queue[(at - 1) >> 1]].rank > rank:
        queue[at] = queue[(at - 1) >> 1]
        at = (at - 1) >> 1
    queue[at] = state.labels
    state.labels += 1
    state.queued += 1


@kernel
def _pop(queue: Any, labels: Any, state: Any) -> int:
    state.queued -= 1
    top, moved = int(queue[0]), queue[state.queued]
    at, child = 0, 1
    while child < state.queued:
        if child + 1 < state.queued and labels[queue[child + 1]].rank < labels[queue[child]].rank:
            child += 1
        if labels[queue[child]].rank >= labels[moved].rank:
            break
        queue[at] = queue[child]
        at, child = child, 2 * child + 1
    queue[at] = moved
    return top


@kernel
def insert(tables: Tables, way: int) -> None:
    """Merge the way that `find_way` found into the schedule, from the back."""
    ops, labels, order = tables.ops, tables.labels, tables.order
    state = tables.state[0]
    place, limit, added = state.count, END, labels[way].depth
    state.count += added
    while way != 0:
        label = labels[way]
        limit = min(limit, labels[label.parent].limit)
        # Any place in the gap means the same, and the one nearest in time leaves least to sort.
        while place > label.place and (place > limit or ops[order[place - 1]].time > label.time):
            place -= 1
            order[place + added] = order[place]
        added -= 1
        order[place + added] = label.op
        ops[label.op].time = 0
        way = label.parent
