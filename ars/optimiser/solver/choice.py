"""Chooses the trains that a move takes out."""

from __future__ import annotations

from typing import Any

from ars.optimiser.solver.chance import uniform
from ars.optimiser.solver.compiling import kernel
from ars.optimiser.solver.tables import NONE, Tables

# A move reaches between these numbers of average operations back from where it was aimed.
LEAST_REACH = 2.0
MOST_REACH = 30.0
# The chances of replanning whole runs, and of adding one more train, again and again.
WHOLE_RUNS = 0.3
ONE_MORE_TRAIN = 0.4
# Events are drawn up to this often, until one comes up that had to wait.
MOST_DRAWS = 55.0


@kernel
def choose_neighbours(tables: Tables) -> int:
    """Choose trains that meet at some event, most often one that had to wait. Gives the time to replan them from."""
    ops, trains, state = tables.ops, tables.trains, tables.state[0]
    event = tables.kept[0]
    for _ in range(int(MOST_DRAWS ** uniform(state))):
        event = tables.kept[int(uniform(state) * state.kept_count)]
        if event.waited > 0:
            break
    reach = state.step * LEAST_REACH * (MOST_REACH / LEAST_REACH) ** uniform(state)
    draw = uniform(state) if event.waited > 0 else 0.0
    if draw < 0.8:
        _choose(ops[event.op].train, trains, tables.removed, state)
    if draw > 0.2:
        _choose(event.behind, trains, tables.removed, state)
    while uniform(state) < ONE_MORE_TRAIN:
        chosen, total = int(uniform(state) * len(trains)), 0.0
        for place in range(state.kept_count):
            other = tables.kept[place]
            if other.time > event.time + reach:
                break
            if other.time >= event.time - reach and other.behind != NONE:
                number = ops[other.op].train
                if trains[number].out != trains[other.behind].out:
                    # The closer one train follows another, the more likely it is to matter.
                    weight = 1.0 / (state.step + max(0.0, -other.waited)) ** 2
                    total += weight
                    if uniform(state) * total < weight:
                        chosen = other.behind if trains[number].out else number
        _choose(chosen, trains, tables.removed, state)
    return 0 if uniform(state) < WHOLE_RUNS else int(event.time - reach)


@kernel
def choose_obstacles(tables: Tables) -> None:
    """Choose the next missing train and, the more often it has been tried, the more trains that stand in its way."""
    ops, uses, trains, state = tables.ops, tables.uses, tables.trains, tables.state[0]
    turn = 0
    while trains[tables.turns[turn]].placed:
        turn += 1
    train = trains[tables.turns[turn]]
    _choose(tables.turns[turn], trains, tables.removed, state)
    for _ in range(int(uniform(state) * min(train.tries, 4 + train.tries // 8, 3 * len(trains)) + 0.5)):
        # A train is most often stuck near where it stands, and by the first trains to come there.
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
def worst_hit(trains: Any, but: int) -> int:
    """The train whose cost the move has raised most, or NONE."""
    worst, most = NONE, 0.0
    for number in range(len(trains)):
        if number != but and trains[number].cost - trains[number].kept_cost > most:
            worst, most = number, trains[number].cost - trains[number].kept_cost
    return worst


@kernel
def _choose(number: int, trains: Any, removed: Any, state: Any) -> None:
    if not trains[number].out:
        trains[number].out = True
        removed[state.removed] = number
        state.removed += 1
