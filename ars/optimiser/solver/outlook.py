"""What each train could do if it ran alone. This guides the routing, and bounds the cost from below."""

from __future__ import annotations

from ars.optimiser.solver.compiling import entry, kernel
from ars.optimiser.solver.tables import NEVER, NONE, Tables


@entry
def look_ahead(tables: Tables) -> None:
    _find_earliest(tables)
    _wait_for_standing_trains(tables)
    _find_earliest(tables)
    _find_least_costs(tables)


@kernel
def _find_earliest(tables: Tables) -> None:
    ops = tables.ops
    for index in range(len(ops)):
        ops[index].earliest = 0 if index == tables.trains[ops[index].train].entry else NEVER
    for index in range(len(ops)):
        op = ops[index]
        op.earliest = max(op.earliest, op.lb)
        for row in range(op.successor, op.successor_end):
            successor = ops[tables.successors[row]]
            successor.earliest = min(successor.earliest, op.earliest + op.duration)


@kernel
def _wait_for_standing_trains(tables: Tables) -> None:
    """What cannot be over before a train must enter has to follow it, even while that train is taken out."""
    ops, uses, resources = tables.ops, tables.uses, tables.resources
    for index in range(len(resources)):
        resources[index].user = NONE
    for index in range(len(tables.trains)):
        op = ops[tables.trains[index].entry]
        for row in range(op.use, op.use_end):
            resource = resources[uses[row].resource]
            if op.ub < NEVER:
                resource.user = tables.trains[index].entry
                resource.free_at = op.lb + op.duration + uses[row].release
    for index in range(len(ops)):
        op = ops[index]
        for row in range(op.use, op.use_end):
            resource = resources[uses[row].resource]
            if resource.user != NONE:
                standing = ops[resource.user]
                if standing.train != op.train and op.earliest + op.duration + uses[row].release > standing.ub:
                    op.lb = max(op.lb, resource.free_at)


@kernel
def _find_least_costs(tables: Tables) -> None:
    """From each operation on, a train costs at least `base`, and `slope` for each second past `relaxed`."""
    ops, state = tables.ops, tables.state[0]
    state.floor = 0.0
    busy, steps = 0.0, 1
    for index in range(len(ops) - 1, -1, -1):
        op = ops[index]
        base, slope, relaxed = 0.0, 0.0, float(op.earliest)
        for row in range(op.successor, op.successor_end):
            successor = ops[tables.successors[row]]
            first = row == op.successor
            base = successor.base if first else min(base, successor.base)
            slope = successor.slope if first else min(slope, successor.slope)
            relaxed = max(relaxed, successor.relaxed - op.duration)
        for row in range(op.term, op.term_end):
            term = tables.terms[row]
            if op.earliest >= term.threshold:
                base += term.increment + term.coeff * (op.earliest - term.threshold)
            if term.coeff > 0:
                # Two ramps together are never below one ramp that starts at their weighted mean.
                slope += term.coeff
                relaxed += (max(term.threshold, op.earliest) - relaxed) * term.coeff / slope
        op.base, op.slope, op.relaxed = base, slope, relaxed
        if index == tables.trains[op.train].entry:
            state.floor += base
        if op.use < op.use_end:
            busy += op.duration
            steps += 1
    state.step = int(busy / steps) + 1
