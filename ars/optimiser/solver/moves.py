"""The search's one move: take out a few trains that meet, wholly or for a while, and fit them in again."""

from __future__ import annotations

from math import exp, inf, log

from ars.optimiser.solver.chance import uniform
from ars.optimiser.solver.compiling import entry, kernel
from ars.optimiser.solver.routing import find_way, insert
from ars.optimiser.solver.tables import NEVER, NONE, Tables
from ars.optimiser.solver.timing import retime, survey


@entry
def adopt(tables: Tables) -> bool:
    """Stand on the schedule in `order`, unless it misses a window."""
    cost = retime(tables, tables.state[0].count < 0)
    if cost < inf:
        _keep(tables, cost)
    return cost < inf


@entry
def anneal(tables: Tables, until_work: int, temperature: float) -> None:
    """Make moves, and keep each that is not worse by much more than `temperature`. Missing trains come first."""
    state, P = tables.state[0], tables.P
    while state.work < until_work and state.best_cost > state.floor:
        state.moves += 1
        state.work += 20
        state.removed = 0
        repairing = state.missing > 0
        since, until = -NEVER, NEVER
        if repairing:
            _choose_obstacles(tables)
        else:
            focus = tables.kept[int(uniform(state) * state.kept_count)].time
            for _ in range(int(exp(uniform(state) * 4.5))):
                event = tables.kept[int(uniform(state) * state.kept_count)]
                if event.waited > 0:
                    break
            focus = event.time
            reach = state.step * exp(1.0 + P[0] + 2.5 * uniform(state))
            _choose_neighbours(tables, event, int(reach))
            if uniform(state) < 0.7 + P[1]:
                since = focus - int(reach * (0.5 + uniform(state)))
            if uniform(state) < 0.5 + P[2]:
                until = focus + int(reach * (0.5 + uniform(state)))
        _take_out(tables, since, until)
        allowed = inf if repairing else state.kept_cost - temperature * log(uniform(state))
        hold = not repairing and uniform(state) < 0.3 + P[3]
        cost, failed = retime(tables, hold), 0
        for turn in range(state.removed):
            if cost == inf or (cost > allowed and not hold and until == NEVER):
                cost = inf
                break
            other = turn + int(uniform(state) * (state.removed - turn))
            number = int(tables.removed[other])
            tables.removed[other], tables.removed[turn] = tables.removed[turn], number
            survey(tables)
            price = exp(P[4] + (3.0 + P[5]) * (uniform(state) - 0.5))
            noise = 0.0 if uniform(state) < 0.5 + P[6] else temperature * exp(P[7]) * uniform(state)
            way = find_way(tables, number, price, noise)
            if way != NONE:
                insert(tables, number, way)
                cost = retime(tables, hold and turn + 1 < state.removed)
            elif failed == 0 and repairing:
                failed = 1
            else:
                cost = inf
        for turn in range(state.removed):
            train = tables.trains[tables.removed[turn]]
            train.before, train.after, train.out = NONE, NONE, False
        if cost < inf and cost <= allowed:
            _keep(tables, cost)


@kernel
def _keep(tables: Tables, cost: float) -> None:
    state = tables.state[0]
    state.work += state.count // 4
    state.kept_cost, state.kept_count, state.missing = cost, state.count, 0
    for index in range(len(tables.trains)):
        train = tables.trains[index]
        train.placed = train.latest != NONE
        state.missing += 1 - train.placed
    for place in range(state.count):
        event, op = tables.kept[place], tables.ops[tables.order[place]]
        event.op, event.time, event.behind = tables.order[place], op.time, op.behind
        event.waited = -NEVER if op.behind == NONE else op.waited
    if state.missing == 0 and cost < state.best_cost:
        state.best_cost, state.best_count = cost, state.count
        for place in range(state.count):
            tables.best[place].op, tables.best[place].time = tables.kept[place].op, tables.kept[place].time


@kernel
def _choose(number, trains, removed, state) -> None:
    if not trains[number].out:
        trains[number].out = True
        removed[state.removed] = number
        state.removed += 1


@kernel
def _choose_neighbours(tables: Tables, event, reach: int) -> None:
    """Choose the event's train, and then trains that closely follow or lead a chosen one at about that time."""
    ops, trains, state, P = tables.ops, tables.trains, tables.state[0], tables.P
    _choose(ops[event.op].train, trains, tables.removed, state)
    if event.waited > 0:
        if uniform(state) < 0.7:
            _choose(event.behind, trains, tables.removed, state)
        elif uniform(state) < 0.5:
            trains[tables.removed[0]].out, state.removed = False, 0
            _choose(event.behind, trains, tables.removed, state)
    while uniform(state) < 0.5 + P[8]:
        chosen, total = NONE, 0.0
        for place in range(state.kept_count):
            other = tables.kept[place]
            if other.time > event.time + reach:
                break
            if other.time >= event.time - reach and other.behind != NONE:
                number = ops[other.op].train
                if trains[number].out != trains[other.behind].out:
                    weight = 1.0 / (state.step + max(0, -other.waited)) ** 2
                    total += weight
                    if uniform(state) * total < weight:
                        chosen = other.behind if trains[number].out else number
        if chosen == NONE:
            chosen = int(uniform(state) * len(trains))
        _choose(chosen, trains, tables.removed, state)


@kernel
def _choose_obstacles(tables: Tables) -> None:
    """Choose the next missing train and, the more often it has been tried, the more trains that stand in its way."""
    ops, uses, trains, state = tables.ops, tables.uses, tables.trains, tables.state[0]
    turn = 0
    while trains[tables.turns[turn]].placed:
        turn += 1
    train = trains[tables.turns[turn]]
    _choose(tables.turns[turn], trains, tables.removed, state)
    for _ in range(int(uniform(state) * min(train.tries, 4 + train.tries // 8, 3 * len(trains)) + 0.5)):
        wanted = ops[train.entry + int(uniform(state) ** 3 * (train.exit - train.entry + 1))]
        resource = NONE
        if wanted.use < wanted.use_end:
            resource = uses[wanted.use + int(uniform(state) * (wanted.use_end - wanted.use))].resource
        state.work += state.kept_count // 4
        for place in range(state.kept_count):
            op = ops[tables.kept[place].op]
            found = False
            for row in range(op.use, op.use_end):
                found |= uses[row].resource == resource
            if found and not trains[op.train].out and uniform(state) < 0.6:
                _choose(op.train, trains, tables.removed, state)
                break
        other = int(uniform(state) * len(trains))
        if trains[other].placed and uniform(state) < 0.2:
            _choose(other, trains, tables.removed, state)
    train.tries += 1


@kernel
def _take_out(tables: Tables, since: int, until: int) -> None:
    """Copy the kept schedule to `order`, without what the chosen trains do between the two times."""
    state = tables.state[0]
    state.work += state.kept_count // 4
    count = 0
    for place in range(state.kept_count):
        event = tables.kept[place]
        op = tables.ops[event.op]
        train = tables.trains[op.train]
        if train.out:
            if event.time < since and event.op != train.exit:
                train.before = event.op
            elif event.time <= until or event.op == train.entry:
                continue
            elif train.after == NONE:
                train.after = event.op
        op.time = event.time
        tables.order[count] = event.op
        count += 1
    state.count = count
