"""The search's one move: take out a few trains that meet, from some time on, and fit them in again one by one."""

from __future__ import annotations

from math import inf, log

from ars.optimiser.solver.chance import uniform
from ars.optimiser.solver.choice import choose_neighbours, choose_obstacles, worst_hit
from ars.optimiser.solver.compiling import entry, kernel
from ars.optimiser.solver.routing import find_way, insert
from ars.optimiser.solver.tables import NEVER, NONE, Tables
from ars.optimiser.solver.timing import retime, survey

# The price of pushing other trains is only an estimate, so each insertion weighs it differently.
LEAST_PRICE = 0.3
MOST_PRICE = 5.0
# The share of insertions that bear random tolls, and of moves in which the other trains keep their times meanwhile.
NOISY = 0.25
HOLDING = 0.3
# The chance that a move which turns out too dear goes on to replan the train that it hit hardest.
FOLLOW_UP = 0.6


@entry
def adopt(tables: Tables) -> bool:
    """Stand on the schedule in `order`, unless it misses a window."""
    tables.state[0].holding = False
    for number in range(len(tables.trains)):
        tables.trains[number].tries = 0
    cost = retime(tables)
    if cost < inf:
        _keep(tables, cost)
    return cost < inf


@entry
def anneal(tables: Tables, until_work: int, temperature: float, until_change: bool) -> None:
    """Make moves, and keep each that is not worse by much more than `temperature`.

    While trains are missing, each move tries to place one, and is kept unless it leaves more of them out.
    """
    state, trains, removed = tables.state[0], tables.trains, tables.removed
    while state.work < until_work and state.best_cost > state.floor:
        state.moves += 1
        state.work += 20
        state.removed = 0
        may_fail = state.missing > 0
        if may_fail:
            choose_obstacles(tables)
            since, allowed, state.holding = 0, inf, False
        else:
            since = choose_neighbours(tables)
            allowed = state.kept_cost - temperature * log(uniform(state))
            state.holding = uniform(state) < HOLDING
        _restore(tables)
        _take_out(tables, since)
        cost = retime(tables)
        while state.removed > 0 and cost < inf and (cost <= allowed or state.holding):
            draw = int(uniform(state) * state.removed)
            state.removed -= 1
            number, removed[draw] = int(removed[draw]), removed[state.removed]
            survey(tables)
            price = LEAST_PRICE * (MOST_PRICE / LEAST_PRICE) ** uniform(state)
            noise = temperature * uniform(state) if uniform(state) < NOISY else 0.0
            way = find_way(tables, number, price, noise)
            trains[number].cut_at, trains[number].out = NONE, False
            if way == NONE:
                cost, may_fail = cost if may_fail else inf, False
                continue
            insert(tables, way)
            state.holding &= state.removed > 0
            cost = retime(tables)
            if state.removed == 0 and allowed < cost < inf and uniform(state) < FOLLOW_UP:
                victim = worst_hit(trains, number)
                if victim != NONE:
                    removed[0], state.removed, trains[victim].out = victim, 1, True
                    _take_out(tables, since)
                    state.holding = uniform(state) < HOLDING
                    cost = retime(tables)
        for turn in range(state.removed):
            trains[removed[turn]].cut_at, trains[removed[turn]].out, cost = NONE, False, inf
        if cost < inf and cost <= allowed:
            changed = cost != state.kept_cost
            _keep(tables, cost)
            if until_change and changed:
                return


@kernel
def _restore(tables: Tables) -> None:
    state = tables.state[0]
    state.count = state.kept_count
    for place in range(state.count):
        event = tables.kept[place]
        tables.order[place], tables.ops[event.op].time = event.op, event.time


@kernel
def _take_out(tables: Tables, since: int) -> None:
    """Drop from the schedule what the chosen trains do from that time on."""
    state = tables.state[0]
    state.work += state.count // 4
    count = 0
    for place in range(state.count):
        index = tables.order[place]
        train = tables.trains[tables.ops[index].train]
        if train.out:
            if tables.ops[index].time >= since or index == train.exit:
                continue
            train.cut_at = index
        tables.order[count] = index
        count += 1
    state.count = count


@kernel
def _keep(tables: Tables, cost: float) -> None:
    state = tables.state[0]
    state.work += state.count // 4
    state.kept_cost, state.kept_count, state.missing = cost, state.count, 0
    for index in range(len(tables.trains)):
        train = tables.trains[index]
        train.placed, train.kept_cost = train.latest != NONE, train.cost
        state.missing += 1 - train.placed
    for place in range(state.count):
        event, op = tables.kept[place], tables.ops[tables.order[place]]
        event.op, event.time, event.behind = tables.order[place], op.time, op.behind
        event.waited = -NEVER if op.behind == NONE else op.waited
    if state.missing == 0 and cost < state.best_cost:
        state.best_cost, state.best_count = cost, state.count
        for place in range(state.count):
            tables.best[place].op, tables.best[place].time = tables.kept[place].op, tables.kept[place].time
