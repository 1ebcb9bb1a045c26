"""The search's one move: take out a few trains that meet, from some time on, and fit them in again one by one."""

from __future__ import annotations

from math import inf, log

from ars.optimiser.solver.chance import uniform
from ars.optimiser.solver.choice import choose_neighbours, choose_obstacles
from ars.optimiser.solver.compiling import entry, kernel
from ars.optimiser.solver.routing import find_way, insert
from ars.optimiser.solver.tables import NEVER, NONE, Tables
from ars.optimiser.solver.timing import retime, survey

# The price of pushing other trains is only an estimate, so each insertion weighs it differently.
LEAST_PRICE = 0.4
MOST_PRICE = 5.0
# The share of insertions that bear random tolls, and of moves in which the other trains keep their times meanwhile.
NOISY = 0.25
HOLDING = 0.3


@entry
def adopt(tables: Tables) -> bool:
    """Stand on the schedule in `order`, unless it misses a window."""
    tables.state[0].holding = False
    cost = retime(tables)
    if cost < inf:
        _keep(tables, cost)
    return cost < inf


@entry
def anneal(tables: Tables, until_work: int, temperature: float, until_change: bool) -> None:
    """Make moves, and keep each that is not worse by much more than `temperature`.

    While trains are missing, each move tries to place one, and is kept unless it leaves more of them out.
    """
    state = tables.state[0]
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
        _take_out(tables, since)
        cost = retime(tables)
        for turn in range(state.removed):
            if cost == inf or (cost > allowed and not state.holding):
                break
            other = turn + int(uniform(state) * (state.removed - turn))
            number = int(tables.removed[other])
            tables.removed[other], tables.removed[turn] = tables.removed[turn], number
            survey(tables)
            price = LEAST_PRICE * (MOST_PRICE / LEAST_PRICE) ** uniform(state)
            noise = temperature * uniform(state) if uniform(state) < NOISY else 0.0
            way = find_way(tables, number, price, noise)
            if way != NONE:
                insert(tables, way)
                state.holding &= turn + 1 < state.removed
                cost = retime(tables)
            elif may_fail:
                may_fail = False
            else:
                cost = inf
        for turn in range(state.removed):
            train = tables.trains[tables.removed[turn]]
            train.cut_at, train.out = NONE, False
        if cost < inf and cost <= allowed:
            changed = cost != state.kept_cost
            _keep(tables, cost)
            if until_change and changed:
                return


@kernel
def _take_out(tables: Tables, since: int) -> None:
    """Copy the kept schedule to `order`, without what the chosen trains do from that time on."""
    state = tables.state[0]
    state.work += state.kept_count // 4
    count = 0
    for place in range(state.kept_count):
        event = tables.kept[place]
        op = tables.ops[event.op]
        train = tables.trains[op.train]
        if train.out:
            if event.time >= since or event.op == train.exit:
                continue
            train.cut_at = event.op
        op.time = event.time
        tables.order[count] = event.op
        count += 1
    state.count = count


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
