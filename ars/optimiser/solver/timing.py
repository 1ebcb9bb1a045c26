"""The two passes over a schedule: forwards for its times and cost, backwards for the price of delaying each event."""

from __future__ import annotations

from math import inf
from typing import Any

from ars.optimiser.solver.compiling import kernel
from ars.optimiser.solver.tables import END, NEVER, NONE, Tables

# A cost that begins this much later than another counts half in their common rate.
HORIZON_S = 120.0


@kernel
def retime(tables: Tables) -> float:
    """Start each event as early as the order allows, sort by time, and give the cost: infinite if a window is missed.

    While the state is `holding`, no event moves earlier than it was.
    """
    ops, uses, resources, trains, order = tables.ops, tables.uses, tables.resources, tables.trains, tables.order
    state = tables.state[0]
    state.work += state.count + len(resources) // 8
    for index in range(len(resources)):
        resources[index].user = NONE
    for index in range(len(trains)):
        trains[index].latest, trains[index].cost = NONE, 0.0
    hold = state.holding
    for place in range(state.count):
        index = order[place]
        op = ops[index]
        train = trains[op.train]
        time = op.lb
        if hold:
            time = max(time, op.time)
        op.previous, op.next = train.latest, NONE
        if op.previous != NONE:
            time = max(time, ops[op.previous].time + ops[op.previous].duration)
        free_at, op.behind = -1, NONE
        for row in range(op.use, op.use_end):
            resource = resources[uses[row].resource]
            if resource.user == NONE:
                resource.free_at = 0
            elif resource.user != op.train and resource.free_at > free_at:
                free_at, op.behind = resource.free_at, resource.user
            resource.user = op.train
        op.waited = free_at - time
        op.time = time = max(time, free_at)
        if time > op.ub:
            return inf
        if op.previous != NONE:
            ops[op.previous].next = index
            _release(ops[op.previous], uses, resources, time)
        if index == train.cut_at:
            _release(op, uses, resources, time + op.duration)
        train.latest = index
        if op.term < op.term_end:
            train.cost += cost_at(op, tables.terms, time)
        # Events of the same second keep their order, so the sorted list means the same schedule.
        while place > 0 and ops[order[place - 1]].time > time:
            order[place] = order[place - 1]
            place -= 1
        order[place] = index
    cost = 0.0
    for index in range(len(trains)):
        cost += trains[index].cost
    return cost


@kernel
def _release(op: Any, uses: Any, resources: Any, time: int) -> None:
    for row in range(op.use, op.use_end):
        resource = resources[uses[row].resource]
        resource.free_at = max(resource.free_at, time + uses[row].release)


@kernel
def cost_at(op: Any, terms: Any, time: int) -> float:
    cost = 0.0
    for row in range(op.term, op.term_end):
        term = terms[row]
        if time >= term.threshold:
            cost += term.increment + term.coeff * (time - term.threshold)
    return cost


@kernel
def survey(tables: Tables) -> None:
    """List who holds each resource when, and estimate what it would cost to start each event later."""
    ops, uses, resources, slots = tables.ops, tables.uses, tables.resources, tables.slots
    state = tables.state[0]
    state.work += state.count + len(resources) // 8
    for index in range(len(resources)):
        resources[index].slot = resources[index].slot_end
    for place in range(state.count - 1, -1, -1):
        index = tables.order[place]
        op = ops[index]
        op.place = place
        own_by, own_rate, others_by, others_rate, must_by = NEVER, 0.0, NEVER, 0.0, op.ub
        end, left = place if op.successor < op.successor_end else END, op.time + op.duration
        if op.next != NONE:
            following = ops[op.next]
            end, left = following.place, following.time
            own_by, own_rate = following.own_by - op.duration, following.own_rate
            others_by, others_rate = following.others_by - op.duration, following.others_rate
            must_by = min(must_by, following.must_by - op.duration)
        for row in range(op.term, op.term_end):
            term = tables.terms[row]
            by = max(op.time, term.threshold)
            rate = term.coeff + (term.increment / HORIZON_S if op.time < term.threshold else 0.0)
            if rate > 0:
                near, far = (rate, own_rate) if by < own_by else (own_rate, rate)
                own_by, own_rate = min(by, own_by), near + far * HORIZON_S / (HORIZON_S + abs(by - own_by))
        if op.previous != NONE:
            for row in range(ops[op.previous].use, ops[op.previous].use_end):
                resource = resources[uses[row].resource]
                if resource.slot < resource.slot_end and slots[resource.slot].train != op.train:
                    waiting, release = ops[slots[resource.slot].op], uses[row].release
                    must_by = min(must_by, waiting.must_by - release)
                    if waiting.own_by - release < others_by:
                        others_by, others_rate = waiting.own_by - release, waiting.own_rate
                    if waiting.others_by - release < others_by:
                        others_by, others_rate = waiting.others_by - release, waiting.others_rate
        op.own_by, op.own_rate, op.must_by = own_by, own_rate, must_by
        op.others_by, op.others_rate = others_by, others_rate
        for row in range(op.use, op.use_end):
            resource = resources[uses[row].resource]
            resource.slot -= 1
            slot = slots[resource.slot]
            slot.start, slot.end, slot.op, slot.train = place, end, index, op.train
            slot.free_at = left + uses[row].release
