"""Small dispatching problems, and an exhaustive search that knows their true optimum."""

from math import inf
from random import Random

from ars.optimiser.solver.model import DelayCost, Operation, Problem, Use


def train(*stages, at=0, standing=False, run_s=60, release_s=0):
    """Each stage names its alternative tracks, as in "A1 A2". A standing train holds the first from `at` on."""
    layers = [stage.split() for stage in stages]
    layers = [*([] if standing else [[None]]), *layers, [None]]
    ops = []
    for layer, following in zip(layers, [*layers[1:], []], strict=True):
        first = len(ops) + len(layer)
        successors = tuple(range(first, first + len(following)))
        for track in layer:
            uses = (Use(track, release_s),) if track else ()
            ops.append(Operation(successors, run_s if track else 0, uses, at, None if ops else at))
    return tuple(ops)


def problem_of(*trains, weights=None):
    """Each train costs its weight for each second until it leaves."""
    weights = weights or [1] * len(trains)
    return Problem(trains, tuple(DelayCost(n, len(ops) - 1, 0, weights[n]) for n, ops in enumerate(trains)))


def single_line(loops, trains, seed, standing=0):
    """Trains from both ends of a line with passing loops. The first `standing` of them start in loops."""
    random = Random(seed)
    stages = [stage for n in range(loops) for stage in (f"L{n}a L{n}b", f"S{n}")]
    made = []
    for n in range(trains):
        way = stages if n % 2 else stages[::-1]
        if n < standing:
            loop = n // 2
            rest = way[way.index(f"L{loop}a L{loop}b") + 1 :]
            made.append(train(f"L{loop}{'ab'[n % 2]}", *rest, standing=True, run_s=random.randint(30, 90)))
        else:
            made.append(train(*way, at=random.randrange(600), run_s=random.randint(30, 90)))
    return problem_of(*made, weights=[random.randint(1, 3) for _ in made])


def random_problem(seed, trains, length, resources):
    """Anything that the format allows: shared and repeated resources, windows, steps in cost, held exits."""
    random = Random(seed)
    made, terms = [], []
    for number in range(trains):
        size, ops = random.randint(2, length), []
        for index in range(size):
            last = index == size - 1
            successors = () if last else tuple({index + 1, random.randint(index + 1, min(index + 2, size - 1))})
            count = int(random.random() < 0.05) if last else random.choice((0, 1, 1, 1, 2))
            uses = tuple(Use(f"r{random.randrange(resources)}", random.choice((0, 0, 1, 7))) for _ in range(count))
            lb = random.choice((0, 0, random.randrange(12)))
            ub = lb + random.choice((0, 5, 30)) if random.random() < (0.1 if index else 0.3) else None
            ops.append(Operation(successors, random.choice((0, 0, 2, 5, 9)), uses, lb, ub))
            if last or random.random() < 0.3:
                terms.append(DelayCost(number, index, random.randrange(15), random.randrange(4), random.choice((0, 6))))
        made.append(tuple(ops))
    return Problem(tuple(made), tuple(terms))


def optimum(problem):
    """The least cost over every order of events, each as early as it can be. Infinite if there is no solution."""
    best, seen = inf, {}

    def extend(positions, releases, now, cost):
        nonlocal best
        if cost >= min(best, seen.get((positions, releases, now), inf)):
            return
        seen[positions, releases, now] = cost
        current = [ops[at[0]] if at else None for ops, at in zip(problem.trains, positions, strict=True)]
        if all(op and not op.successors for op in current):
            best = cost
        for n, op in enumerate(current):
            held = {use.resource for m, other in enumerate(current) if other and m != n for use in other.resources}
            for index in op.successors if op else (0,):
                step = problem.trains[n][index]
                wanted = {use.resource for use in step.resources}
                waits = [until for name, user, until in releases if name in wanted and user != n]
                time = max(now, step.start_lb, positions[n][1] + op.min_duration if op else 0, *waits)
                if wanted & held or (step.start_ub is not None and time > step.start_ub):
                    continue
                left = {(use.resource, n, time + use.release_time) for use in op.resources} if op else set()
                terms = [t for t in problem.objective if (t.train, t.operation) == (n, index) and time >= t.threshold]
                extend(
                    (*positions[:n], (index, time), *positions[n + 1 :]),
                    frozenset(release for release in releases | left if release[2] > time),
                    time,
                    cost + sum(t.increment + t.coeff * (time - t.threshold) for t in terms),
                )

    extend((None,) * len(problem.trains), frozenset(), 0, 0)
    return best
